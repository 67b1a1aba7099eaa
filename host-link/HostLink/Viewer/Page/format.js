// Numbers as people read them.

/** @param longest The longest time that will stand beside this one. It decides between seconds and minutes. */
export function clock(seconds, decimals = 1, longest = seconds) {
  if (longest < 120) return `${seconds.toFixed(decimals)} s`;
  const text = new Date(Math.round(seconds * 10 ** decimals) * 10 ** (3 - decimals)).toISOString();
  const end = decimals ? 20 + decimals : 19;
  return longest < 3600 ? text.slice(14, end) : `${Math.floor(seconds / 3600)}${text.slice(13, end)}`;
}

export const percent = fraction => `${Math.round(100 * fraction)}%`;
export const volts = millivolts => `${(millivolts / 1000).toFixed(2)} V`;
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Without the noise that binary fractions add. */
export const plainNumber = value => `${Number(value.toPrecision(10))}`;
