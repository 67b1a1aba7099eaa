// Places on the floor. A pose has x_m, y_m and heading_deg, and angles are counter-clockwise.

export const radians = degrees => degrees * Math.PI / 180;
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The place that lies so far ahead of a pose and so far to its left. */
export function offset(pose, aheadM, leftM) {
  const [cos, sin] = [Math.cos(radians(pose.heading_deg)), Math.sin(radians(pose.heading_deg))];
  return { x_m: pose.x_m + aheadM * cos - leftM * sin, y_m: pose.y_m + aheadM * sin + leftM * cos };
}

export const toward = (pose, bearingDeg, rangeM) =>
  offset(pose, rangeM * Math.cos(radians(bearingDeg)), rangeM * Math.sin(radians(bearingDeg)));

/** The least and the greatest of any number of values. */
export const extent = values =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
