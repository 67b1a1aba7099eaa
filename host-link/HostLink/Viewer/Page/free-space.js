// What a tick says of the floor ahead: its horizon, and how far it is free in each sector of the frame.

import { FRAME_PX } from './frame.js';
import { offset, radians } from './geometry.js';
import { run } from './run.js';

const SECTORS = run.tables.fields.filter(field => /^box\d+_depth_m$/.test(field.name)).length;

/**
 * The sectors whose floor was made out: between which columns, and how far ahead of the lens it ends at `column`.
 * Firmware that scans the floor reports a column with no depth where it is clear.
 */
export function knownSectors(tick) {
  const widthPx = FRAME_PX / SECTORS;
  return Array.from({ length: SECTORS }, (_, sector) => ({
    column: tick[`box${sector}_column_px`],
    depthM: tick[`box${sector}_depth_m`] || Infinity,
    edges: [sector * widthPx, (sector + 1) * widthPx],
  })).filter(({ column, depthM }) => Number.isFinite(depthM) || (column > 0 && tracksHorizon(tick)));
}

export const configuredHorizonRow = t =>
  run.setting('camera.horizon_row', t) + run.setting('camera.horizon_trim_percent', t) / 100;

/** Firmware that does not track its horizon takes the setting for it. */
export const tracksHorizon = tick => tick.horizon_row_px > 0;

export function horizonRowAt(tick, column) {
  if (!tracksHorizon(tick)) return configuredHorizonRow(tick.t);
  return tick.horizon_row_px + (column - FRAME_PX / 2) * Math.tan(radians(tick.camera_roll_deg)) * pixelAspect(tick);
}

/** The row in which the floor lies so far ahead. */
export function floorRowAt(tick, column, depthM) {
  const heightM = run.setting('camera.height_mm', tick.t) / 1000;
  return horizonRowAt(tick, column) + run.focalPx(tick.t) * pixelAspect(tick) * heightM / depthM;
}

/** Where the lens was for the tick's frame. Firmware without the setting takes it to be over the axle. */
export function lensPose(tick, pose) {
  const turned = { ...pose, heading_deg: pose.heading_deg - tick.turned_deg };
  return { ...turned, ...offset(turned, (run.settingsAt(tick.t)['camera.ahead_mm'] ?? 0) / 1000, 0) };
}

export const placeSeenAt = (tick, lens, column, depthM) =>
  offset(lens, depthM, depthM * (FRAME_PX / 2 - column) / run.focalPx(tick.t));

const pixelAspect = tick => run.setting('camera.pixel_aspect_percent', tick.t) / 100;
