// Draws the events that any other client gets, and asks the server how the cameras are.

const TRAIL_S = 10;
const STATUS_EVERY_MS = 500;
const DRAW_EVERY_MS = 50;
const COLOURS = ['#2563eb', '#d98200', '#0a9b8b', '#c8453c', '#8b5cf6', '#db2777', '#65a30d'];

const $ = id => document.getElementById(id);
const colourOf = id => COLOURS[id % COLOURS.length];

/** By obj_id: the latest row, and the trail. An object that has ended keeps its trail until that fades. */
const objects = new Map();
const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
let cameras = [];

function include(x, y, radius) {
  bounds.left = Math.min(bounds.left, x - radius);
  bounds.right = Math.max(bounds.right, x + radius);
  bounds.bottom = Math.min(bounds.bottom, y - radius);
  bounds.top = Math.max(bounds.top, y + radius);
}

function receive({ msg, trigger_timestamp: time }) {
  if (msg.Update) {
    const row = msg.Update;
    const trail = objects.get(row.obj_id)?.trail ?? [];
    trail.push({ x: row.x, y: row.y, time });
    objects.set(row.obj_id, { row, trail, ended: false });
    include(row.x, row.y, 0.01);
  } else if ('Death' in msg && objects.has(msg.Death)) {
    objects.get(msg.Death).ended = true;
  } else if ('EndOfFrame' in msg && time !== null) {
    for (const [id, { trail }] of objects) {
      while (trail.length > 0 && trail[0].time < time - TRAIL_S) trail.shift();
      if (trail.length === 0) objects.delete(id);
    }
  }
}

function drawPlan() {
  const canvas = $('plan');
  const side = canvas.clientWidth;
  canvas.width = canvas.height = side * devicePixelRatio;
  const span = 1.1 * Math.max(bounds.right - bounds.left, bounds.top - bounds.bottom);
  if (!(span > 0)) return;

  const left = (bounds.left + bounds.right - span) / 2, top = (bounds.bottom + bounds.top + span) / 2;
  const place = (x, y) => [(x - left) / span * side, (top - y) / span * side];
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '12px system-ui, sans-serif';
  const style = getComputedStyle(canvas);
  [pen.strokeStyle, pen.fillStyle] = [style.borderTopColor, style.color];
  drawGrid(pen, place, left, top, span, side);
  for (const { camera, x, y } of cameras) {
    const [u, v] = place(x, y);
    pen.fillRect(u - 3, v - 3, 6, 6);
    pen.fillText(camera, u + 7, v + 4);
  }

  for (const [id, object] of objects) drawObject(pen, place, id, object);
}

function drawGrid(pen, place, left, top, span, side) {
  const decade = 10 ** Math.floor(Math.log10(span / 10));
  const step = decade * [1, 2, 5, 10].find(factor => span / (decade * factor) <= 10);
  const label = value => `${Number(value.toPrecision(6))}`;
  for (let line = 0; line <= 10; line++) {
    const x = (Math.ceil(left / step) + line) * step, y = (Math.floor(top / step) - line) * step;
    const [u, v] = place(x, y);
    pen.stroke(new Path2D(`M${u} 0V${side}M0 ${v}H${side}`));
    if (u > 30) pen.fillText(label(x), u + 3, side - 4);
    if (v < side - 20) pen.fillText(label(y), 3, v - 3);
  }
}

function drawObject(pen, place, id, { row, trail, ended }) {
  pen.strokeStyle = pen.fillStyle = colourOf(id);
  pen.globalAlpha = ended ? 0.3 : 1;
  pen.lineWidth = 2;
  pen.beginPath();
  for (const { x, y } of trail) pen.lineTo(...place(x, y));
  pen.stroke();
  if (ended) return;

  const [u, v] = place(row.x, row.y);
  pen.beginPath();
  pen.arc(u, v, 6, 0, 2 * Math.PI);
  pen.fill();
  pen.fillText(id, u + 9, v - 7);
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function listObjects() {
  $('objects').replaceChildren(...[...objects].filter(([, { ended }]) => !ended).map(([id, { row }]) => {
    const numbers = [row.x, row.y, row.z, Math.hypot(row.xvel, row.yvel, row.zvel)];
    const line = document.createElement('tr');
    line.append(element('td', id), ...numbers.map(number => element('td', number.toFixed(3))));
    line.firstChild.style.color = colourOf(id);
    return line;
  }));
}

function setBadge(badge, text, isGood) {
  badge.textContent = text;
  badge.classList.toggle('good', isGood);
}

function showCamera(camera, index) {
  if (!$('cameras').children[index]) $('cameras').append($('camera').content.cloneNode(true));
  const card = $('cameras').children[index], picture = card.querySelector('img');
  const isRunning = camera.state === 'running';
  card.classList.toggle('stale', !isRunning);
  card.querySelector('.name').textContent = camera.camera;
  setBadge(card.querySelector('.badge'), camera.state, isRunning);
  card.querySelector('small').textContent = camera.problem ?? [
    `${camera.frames} frames`, `${camera.discarded} discarded`, `${camera.dropouts} dropouts`,
    ...camera.mean_error_px === null ? [] : [`error ${camera.mean_error_px.toFixed(2)} px`],
  ].join(', ');
  if (camera.frames > 0 && picture.complete) picture.src = `cameras/${index}?frame=${camera.frames}`;
  picture.hidden = camera.frames === 0;
}

function showStatus(status) {
  $('frames').textContent = status.frames;
  $('rows').textContent = status.rows;
  for (const key of ['median', 'p99']) $(key).textContent = status.delay_ms ? `${status.delay_ms[key]} ms` : '–';
  const held = status.heights_held ? ['Fewer than two cameras are running, so heights are held, not measured.'] : [];
  $('warnings').replaceChildren(...[...held, ...status.warnings].map(text => element('p', text)));
  status.cameras.forEach(showCamera);
}

function setConnected(isConnected) {
  setBadge($('connection'), isConnected ? 'live' : 'not connected', isConnected);
  document.body.classList.toggle('stale', !isConnected);
  if (!isConnected) for (const badge of $('cameras').querySelectorAll('.badge')) setBadge(badge, 'unknown', false);
}

const events = new EventSource('events');
events.addEventListener('braid', event => receive(JSON.parse(event.data)));
events.onerror = () => setConnected(false);
events.onopen = async () => {
  // The server may be a new run, with other cameras and its own object numbers.
  objects.clear();
  $('cameras').replaceChildren();
  setConnected(true);
  cameras = await (await fetch('layout')).json();
  for (const { x, y, view } of cameras) include(...view ?? [x, y, 0.01]);
};

async function poll() {
  try {
    if (events.readyState === EventSource.OPEN) showStatus(await (await fetch('status')).json());
  } catch {
    setConnected(false);
  }
  setTimeout(poll, STATUS_EVERY_MS);
}

poll();
setInterval(() => { drawPlan(); listObjects(); }, DRAW_EVERY_MS);
