// The camera's frames as bitmaps.

export const FRAME_PX = 96;

export const fromBase64 = text => Uint8Array.from(atob(text), character => character.charCodeAt(0));
export const toBase64 = bytes => btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''));

/** Full-range BT.601. */
export const yuvToRgb = (y, u, v) =>
  [y + 1.402 * (v - 128), y - 0.344 * (u - 128) - 0.714 * (v - 128), y + 1.772 * (u - 128)];

/** A small canvas whose pixels a function gives as red, green, blue and opacity. */
export function bitmap(rows, pixelAt) {
  const image = new ImageData(FRAME_PX, rows);
  for (let pixel = 0; pixel < FRAME_PX * rows; pixel++) image.data.set(pixelAt(pixel), 4 * pixel);
  const canvas = new OffscreenCanvas(FRAME_PX, rows);
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

/** Draws a frame, whose pairs of pixels are Y, U, Y, V, and leaves the pen measuring in the frame's pixels. */
export function drawFrame({ pen, width, height }, base64) {
  const yuyv = fromBase64(base64);
  pen.scale(width / FRAME_PX, height / FRAME_PX);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(bitmap(FRAME_PX, pixel => {
    const pair = 4 * (pixel >> 1);
    return [...yuvToRgb(yuyv[2 * pixel], yuyv[pair + 1], yuyv[pair + 3]), 255];
  }), 0, 0);
}
