// What the three drawings and the text around them share.

const byId = id => document.getElementById(id);
const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Text is only ever added as text, never as markup. */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Clears a canvas, sharp on any screen, and gives its pen and its size in CSS pixels. */
function freshCanvas(canvas) {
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
function styled(pen, style, draw) {
  pen.save();
  Object.assign(pen, style);
  pen.beginPath();
  draw();
  pen.restore();
}

function strokeLine(pen, points, strokeStyle, { dash = [], ...style } = {}) {
  styled(pen, { strokeStyle, ...style }, () => {
    pen.setLineDash(dash);
    for (const [x, y] of points) pen.lineTo(x, y);
    if (points.length === 1) pen.lineTo(points[0][0] + 0.1, points[0][1]);
    pen.stroke();
  });
}

function fillShape(pen, points, fillStyle, globalAlpha = 1) {
  styled(pen, { fillStyle, globalAlpha }, () => {
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.fill();
  });
}

function label(pen, text, x, y, textAlign = 'left', fillStyle = colour('faint')) {
  styled(pen, { textAlign, fillStyle }, () => pen.fillText(text, x, y));
}

/** Splits rows into runs of those that are wanted, starting a new one wherever two neighbours are apart. */
function stretches(rows, wanted, apart) {
  const found = [];
  rows.forEach((row, index) => {
    if (!wanted(row)) return;
    const before = rows[index - 1];
    if (!before || !wanted(before) || apart(before, row)) found.push([]);
    found.at(-1).push(row);
  });
  return found;
}

function clock(seconds, decimals = 1, longest = seconds) {
  if (longest < 120) return `${seconds.toFixed(decimals)} s`;
  const text = new Date(seconds * 1000).toISOString();
  const end = decimals ? 20 + decimals : 19;
  return longest < 3600 ? text.slice(14, end) : `${Math.floor(seconds / 3600)}${text.slice(13, end)}`;
}
