// What the camera saw, with what the robot made of that very frame.

import { colour, fillBox, fillShape, freshCanvas, label, outlineBox, strokeLine } from './canvas.js';
import { byId, isPressed, setText } from './dom.js';
import { clock } from './format.js';
import { bitmap, drawFrame, FRAME_PX, fromBase64 } from './frame.js';
import { configuredHorizonRow, floorRowAt, horizonRowAt, knownSectors, tracksHorizon } from './free-space.js';
import { clamp, radians } from './geometry.js';
import { run } from './run.js';

/** ESTMD's response is drawn at full strength from this many times its threshold. */
const FULL_RESPONSE = 4;

/** Only the far end of the free floor is tinted, so that the floor keeps its own colour. */
const FREE_BAND_PX = 3;

export function drawCamera(t) {
  const canvas = freshCanvas(byId('camera')), { pen } = canvas, picture = run.pictures.at(t);
  setText(byId('picture-age'), picture ? caption(picture, t) : '');
  if (!picture) return label(pen, 'No picture', canvas.width / 2, canvas.height / 2, 'center');
  drawFrame(canvas, picture.yuyv);
  if (picture.motion && isPressed('show-motion')) drawResponse(pen, picture.motion, run.setting('estmd.threshold', t));
  if (picture.tick) drawMarks(pen, picture.tick);
}

function caption(picture, t) {
  const ageS = Math.max(0, t - (picture.tick ?? picture).t);
  if (picture.isSnapshot) return `snapshot, ${clock(ageS, 0)} old${picture.tick ? '' : ', no marks'}`;
  return picture.t < run.moments.at(t)?.t ? `frame of ${clock(ageS)} before` : '';
}

function drawResponse(pen, motion, threshold) {
  const bytes = fromBase64(motion.data), rows = bytes.length / 2 / FRAME_PX;
  if (rows === 0) return;
  const glow = bitmap(rows, pixel => {
    const response = bytes[2 * pixel] + 256 * bytes[2 * pixel + 1];
    return [255, 61, 240, 215 * Math.min(1, Math.sqrt(response / (FULL_RESPONSE * threshold)))];
  });
  pen.drawImage(glow, 0, motion.top);
}

function drawMarks(pen, tick) {
  const pointer = (column, edge, inward, fill) =>
    fillShape(pen, [[column - 2, edge], [column + 2, edge], [column, edge + 3.5 * inward]], fill);
  if (isPressed('show-free')) drawFreeFloor(pen, tick);
  if (isPressed('show-horizon') && tracksHorizon(tick)) drawHorizon(pen, tick);
  if (isPressed('show-rejection') && tick.rejection) drawRejection(pen, tick);
  if (isPressed('show-fovea') && tick.fovea_width_px > 0) {
    outlineBox(pen, '#fff', [tick.fovea_left_px, tick.fovea_top_px, tick.fovea_width_px, tick.fovea_height_px]);
  }
  if (isPressed('show-motion') && tick.motion_response > 0) pointer(tick.motion_column_px, 0, 1, colour('motion'));

  // The bearing is the one at the tick, and the robot has turned since the frame.
  const bearingDeg = tick.bearing_deg + tick.turned_deg;
  if (isPressed('show-estimate') && tick.has_estimate && Math.abs(bearingDeg) < 90) {
    const column = FRAME_PX / 2 - run.focalPx(tick.t) * Math.tan(radians(bearingDeg));
    strokeLine(pen, [[column, FRAME_PX], [column, 0.7 * FRAME_PX]], colour('estimate-mark'), { lineWidth: 0.4 });
    pointer(column, FRAME_PX, -1, colour('estimate-mark'));
  }
}

function drawFreeFloor(pen, tick) {
  for (const { column, depthM, edges: [left, right] } of knownSectors(tick)) {
    const row = floorRowAt(tick, column, depthM);
    fillBox(pen, `${colour('free')}55`, left, row, right - left, FREE_BAND_PX);
    if (Number.isFinite(depthM)) fillBox(pen, colour('free'), left, row - 0.3, right - left, 0.6);
  }
}

/** The tracked horizon, with a notch at each side where the setting has it. */
function drawHorizon(pen, tick) {
  const line = [0, FRAME_PX].map(column => [column, horizonRowAt(tick, column)]), row = configuredHorizonRow(tick.t);
  strokeLine(pen, line, '#0008', { lineWidth: 0.7 });
  strokeLine(pen, line, colour('horizon'), { lineWidth: 0.35 });
  for (const [edge, tip] of [[0, 2.5], [FRAME_PX, FRAME_PX - 2.5]]) {
    fillShape(pen, [[edge, row - 1.3], [edge, row + 1.3], [tip, row]], colour('horizon'));
  }
}

function drawRejection(pen, tick) {
  const [text, column, top, heightPx] = [`✕ ${run.nameOf('rejection', tick)}`, tick.candidate_column_px, 7, 5.5];
  pen.font = '600 3.6px system-ui, sans-serif';
  const widthPx = pen.measureText(text).width + 3, left = clamp(column - widthPx / 2, 0, FRAME_PX - widthPx);
  strokeLine(pen, [[column, top], [column, horizonRowAt(tick, column)]], colour('danger'), { lineWidth: 0.4 });
  fillBox(pen, colour('danger'), left, top, widthPx, heightPx);
  label(pen, text, left + widthPx / 2, top + heightPx / 2, 'center', '#fff');
}
