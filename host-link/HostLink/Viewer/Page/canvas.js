// What the drawings share.

const rootStyle = getComputedStyle(document.documentElement);

/** A colour of the style sheet. */
export const colour = name => rootStyle.getPropertyValue(`--${name}`);

/** Clears a canvas, sharp on any screen, and gives its pen and its size in CSS pixels. */
export function freshCanvas(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(
    pen, { font: '11px system-ui, sans-serif', lineJoin: 'round', lineCap: 'round', textBaseline: 'middle' });
  return { pen, width, height };
}

/** Draws with some of the pen's properties changed. */
export function styled(pen, style, draw) {
  pen.save();
  Object.assign(pen, style);
  pen.beginPath();
  draw();
  pen.restore();
}

/** A line of one point is a dot. */
export function strokeLine(pen, points, strokeStyle, { dash = [], ...style } = {}) {
  styled(pen, { strokeStyle, ...style }, () => {
    pen.setLineDash(dash);
    for (const [x, y] of points) pen.lineTo(x, y);
    if (points.length === 1) pen.lineTo(points[0][0] + 0.1, points[0][1]);
    pen.stroke();
  });
}

export function fillShape(pen, points, fillStyle, globalAlpha = 1) {
  styled(pen, { fillStyle, globalAlpha }, () => {
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.fill();
  });
}

export function fillBox(pen, fillStyle, ...box) {
  styled(pen, { fillStyle }, () => pen.fillRect(...box));
}

/** A box on a frame, edged in black so that it shows on any background. */
export function outlineBox(pen, strokeStyle, box) {
  styled(pen, { strokeStyle: '#0009', lineWidth: 1 }, () => pen.strokeRect(...box));
  styled(pen, { strokeStyle, lineWidth: 0.5 }, () => pen.strokeRect(...box));
}

export function label(pen, text, x, y, textAlign = 'left', fillStyle = colour('faint')) {
  styled(pen, { textAlign, fillStyle }, () => pen.fillText(text, x, y));
}
