// The colours that settings stand for.

import { element } from './dom.js';
import { yuvToRgb } from './frame.js';

/** One for each colour that some settings, by name, hold and use. */
export function swatches(values) {
  const count = values['target.colours'] ?? 0;
  const names = count === 1 ? ['target'] : ['target, lower', 'target, upper'].slice(0, count);
  const colours = [...names.map((name, index) => [name, `target.colour${index + 1}`]), ['obstacle', 'obstacle.colour']];
  return colours.filter(([, prefix]) => `${prefix}_y` in values).map(([name, prefix]) => {
    const yuv = ['y', 'u', 'v'].map(channel => values[`${prefix}_${channel}`]);
    const swatch = element('li', { title: `Y, U, V: ${yuv.join(', ')}` }, name);
    swatch.style.setProperty('--key', `rgb(${yuvToRgb(...yuv).map(Math.round).join(' ')})`);
    return swatch;
  });
}
