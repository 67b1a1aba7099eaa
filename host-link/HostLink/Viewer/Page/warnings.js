// What is amiss with the robot at a time. Each check gives nothing, or a short `name` and a `text` that says more.

import { percent, volts } from './format.js';
import { configuredHorizonRow } from './free-space.js';
import { run } from './run.js';

/** Warns this far above the cut-off: about 0.15 V a cell, the last tenth of a lithium cell's charge. */
const LOW_BATTERY_RATIO = 1.05;

/** Starting motors pull the voltage down for a moment, so the median over this time counts. */
const BATTERY_WINDOW_S = 2;

const LINK_WINDOW_S = 5;
const POOR_LINK_LOSS = 0.05;

export function batteryMv(t) {
  const readings = run.ticks.between(t - BATTERY_WINDOW_S, t).map(tick => tick.battery_mv).sort((a, b) => a - b);
  return readings[readings.length >> 1];
}

/** The fraction of the latest ticks that never arrived. */
export function linkLoss(t) {
  const last = run.ticks.at(t), first = run.ticks.at(t - LINK_WINDOW_S) ?? run.ticks.rows[0];
  if (!last) return 0;
  const lost = last.lost_ticks - first.lost_ticks;
  return lost && lost / (lost + last.received_ticks - first.received_ticks);
}

function checkBattery(t) {
  const [millivolts, cutOffMv] = [batteryMv(t), run.setting('safety.low_battery_mv', t)];
  return millivolts > 0 && millivolts < LOW_BATTERY_RATIO * cutOffMv
    && { name: 'Low battery', text: `${volts(millivolts)}. The robot disarms below ${volts(cutOffMv)}.` };
}

function checkLink(t) {
  const loss = linkLoss(t);
  return loss >= POOR_LINK_LOSS && { name: 'Poor link', text: `${percent(loss)} of the latest reports were lost.` };
}

/** The robot judges these itself. They are keyed as the bits of its field `warnings` are named. */
const ROBOT_WARNINGS = {
  'horizon': tick => ({
    name: 'Horizon is off',
    text: `It is at row ${tick.horizon_row_px.toFixed(1)}, and set to ${configuredHorizonRow(tick.t).toFixed(1)}. `
      + 'Check the camera’s mount, and teach the target with an outline.',
  }),
  'exposure': tick => ({
    name: 'Exposure is off',
    text: `Brightness is ${tick.brightness}, and was ${run.setting('camera.brightness', tick.t)} when taught. `
      + 'Teach the target in this light.',
  }),
  'wheel model': tick => ({
    name: 'Wheel model is off',
    text: `Gain ${tick.wheel_gain.toFixed(2)}, lag ${tick.wheel_lag_ms} ms and dead band `
      + `${percent(tick.wheel_dead_band)}, where the settings have 1, ${run.setting('drive.lag_ms', tick.t)} ms and `
      + `${percent(run.setting('drive.dead_band_permille', tick.t) / 1000)}. Run biotrack doctor.`,
  }),
};

function robotWarnings(tick) {
  return Object.entries(run.tables.warning_bits)
    .filter(([, bit]) => tick?.warnings & bit)
    .map(([name]) => ROBOT_WARNINGS[name]?.(tick) ?? { name, text: 'is far from its setting.' });
}

export const warningsAt = t => [checkBattery(t), checkLink(t), ...robotWarnings(run.ticks.near(t))].filter(Boolean);
