// What the camera saw, with what the robot made of it.

/** ESTMD's response is drawn at full strength from this many times its threshold. */
const FULL_RESPONSE = 4;

const fromBase64 = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));

/** A small canvas whose pixels a function gives as red, green, blue and opacity. */
function bitmap(rows, pixelAt) {
  const image = new ImageData(FRAME_PX, rows);
  for (let pixel = 0; pixel < FRAME_PX * rows; pixel++) image.data.set(pixelAt(pixel), 4 * pixel);
  const canvas = new OffscreenCanvas(FRAME_PX, rows);
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

/** Full-range BT.601, each pair of pixels as Y, U, Y, V. */
function frameBitmap(yuyv) {
  return bitmap(FRAME_PX, pixel => {
    const pair = 4 * (pixel >> 1), y = yuyv[2 * pixel], u = yuyv[pair + 1] - 128, v = yuyv[pair + 3] - 128;
    return [y + 1.402 * v, y - 0.344 * u - 0.714 * v, y + 1.772 * u, 255];
  });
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

function drawFindings(pen, run, tick) {
  const outline = (strokeStyle, ...box) => {
    styled(pen, { strokeStyle: '#0008', lineWidth: 0.9 }, () => pen.strokeRect(...box));
    styled(pen, { strokeStyle, lineWidth: 0.4 }, () => pen.strokeRect(...box));
  };
  const pointer = (column, edge, inward, fill) =>
    fillShape(pen, [[column - 2, edge], [column + 2, edge], [column, edge + 3.5 * inward]], fill);

  if (byId('show-fovea').checked && tick.fovea_width_px > 0) {
    outline(colour('fovea'), tick.fovea_left_px, tick.fovea_top_px, tick.fovea_width_px, tick.fovea_height_px);
  }
  if (byId('show-motion').checked && tick.motion_response > 0) pointer(tick.motion_column_px, 0, 1, colour('motion'));
  if (byId('show-estimate').checked && tick.has_target && Math.abs(tick.bearing_deg) < 90) {
    const column = FRAME_PX / 2 - run.focalPx(tick.t) * Math.tan(radians(tick.bearing_deg));
    strokeLine(pen, [[column, FRAME_PX], [column, 0.7 * FRAME_PX]], '#35d6c2', { lineWidth: 0.4 });
    pointer(column, FRAME_PX, -1, '#35d6c2');
  }
}

function drawCamera(run, t) {
  const { pen, width, height } = freshCanvas(byId('camera'));
  const picture = run.pictures.at(t), ageS = t - picture?.t;
  if (!picture) label(pen, 'No picture at this time', width / 2, height / 4, 'center');
  byId('picture-age').textContent = picture?.isSnapshot ? `snapshot, ${clock(ageS, 0)} old; the marks are of now`
    : ageS > 0.15 ? `frame of ${clock(ageS)} before` : '';

  pen.scale(width / FRAME_PX, height / FRAME_PX);
  pen.imageSmoothingEnabled = false;
  if (picture) pen.drawImage(frameBitmap(fromBase64(picture.yuyv)), 0, 0);
  if (picture?.motion && byId('show-motion').checked) {
    drawResponse(pen, picture.motion, run.setting('estmd.threshold', t));
  }
  // A frame is shown with the findings of its own tick; a snapshot has none, so it gets the present ones.
  const tick = run.ticks.near(picture && !picture.isSnapshot ? picture.t : t);
  if (tick) drawFindings(pen, run, tick);
  return pen;
}
