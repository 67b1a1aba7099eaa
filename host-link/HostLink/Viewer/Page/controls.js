// The dashboard's buttons, drive keys, settings and teaching.

const STEER_EVERY_MS = 100;
const WAYS = {
  KeyW: 'ahead', ArrowUp: 'ahead', KeyS: 'back', ArrowDown: 'back',
  KeyA: 'left', ArrowLeft: 'left', KeyD: 'right', ArrowRight: 'right',
};

const held = new Set();
const teaching = { corner: null, region: null };
let fetching = false;
let hasLooked = false;

const all = selector => document.querySelectorAll(selector);
const isManual = () => isHeard() && run.tables.modes[run.ticks.last.mode] === 'manual';

function steer() {
  const share = (more, less) => (held.has(more) - held.has(less)) * byId('pace').value;
  order('steer', {
    speed_mmps: Math.round(share('ahead', 'back') * run.setting('drive.speed_limit_mmps', Infinity)),
    turn_degps: Math.round(share('left', 'right') * run.setting('drive.turn_limit_degps', Infinity)),
  });
  for (const button of all('[data-way]')) button.classList.toggle('held', held.has(button.dataset.way));
}

function press(way) {
  if (!isManual() || held.has(way)) return;
  held.add(way);
  steer();
}

function release(...ways) {
  // An order to stand still would take a chasing robot over, so none is sent unless a key was down.
  if (ways.filter(way => held.delete(way)).length) steer();
}

function stop() {
  release(...held);
  order('stop');
}

function wireDriving() {
  byId('stop').onclick = stop;
  byId('stop').onpointerdown = stop;
  for (const action of ['chase', 'manual', 'save']) {
    byId(action).onclick = event => {
      release(...held);
      order(action);
      event.target.blur();
    };
  }
  for (const button of all('[data-way]')) {
    button.onpointerdown = () => press(button.dataset.way);
    button.onpointerup = button.onpointerleave = button.onpointercancel = () => release(button.dataset.way);
  }

  window.onkeydown = event => {
    const isStop = event.key === ' ' || event.key === 'Escape';
    const isTyping = event.target.matches('input[type=number]') || event.ctrlKey || event.metaKey || event.altKey;
    const way = isManual() && !isTyping && WAYS[event.code];
    if (isStop || way) event.preventDefault();
    if (isStop) stop();
    else if (way && !event.repeat) press(way);
  };
  // Some browsers click the focused button when Space comes up, and that button may be Chase.
  window.onkeyup = event => event.key === ' ' ? event.preventDefault() : release(WAYS[event.code]);
  window.onblur = () => release(...held);
  setInterval(() => held.size && (isManual() ? steer() : release(...held)), STEER_EVERY_MS);
}

function showEditableSettings(values) {
  const editing = document.activeElement.matches('#settings input') && document.activeElement;
  showSettings(values, (setting, value) => {
    const input = Object.assign(
      element('input'), { type: 'number', name: setting.name, required: true, min: setting.min, max: setting.max });
    input.value = editing.name === setting.name ? editing.value : value;
    input.ariaLabel = setting.name;
    input.onchange = () =>
      input.reportValidity() && order('set', { name: setting.name, value: `${input.valueAsNumber}` });
    return input;
  });
  if (editing) document.getElementsByName(editing.name)[0].focus();
}

function wireTeaching() {
  const canvas = byId('camera');
  const pixelOf = event => [event.offsetX, event.offsetY].map(
    px => Math.min(Math.max(Math.round(px / canvas.clientWidth * FRAME_PX), 0), FRAME_PX));
  canvas.onpointerdown = event => {
    if (!run.pictures.last) return;
    canvas.setPointerCapture(event.pointerId);
    byId('repeat').checked = false;
    Object.assign(teaching, { corner: pixelOf(event), region: null });
  };
  canvas.onpointermove = event => {
    if (!teaching.corner) return;
    const [[x0, y0], [x1, y1]] = [teaching.corner, pixelOf(event)];
    const region = [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0)];
    teaching.region = region[2] && region[3] ? region : null;
    redraw();
  };
  canvas.onpointerup = canvas.onpointercancel = () => teaching.corner = null;
  for (const button of all('[data-teach]')) {
    button.onclick = () => order('teach', { name: button.dataset.teach, region: teaching.region });
  }
  byId('snapshot').onclick = byId('repeat').onchange = () => order('snapshot');
}

live.onMessage = ({ topic, data }) => {
  if (topic === '/settings') showEditableSettings(data);
  if (topic === '/snapshot') teaching.region = null;
  if (topic === '/answer') {
    Object.assign(byId('answer'), { textContent: data.text, className: data.refused ? 'refused' : '' });
  }
  if (topic === '/fetching') {
    fetching = data.share < 1;
    Object.assign(byId('fetching'), { hidden: !fetching, value: data.share });
    if (!fetching && byId('repeat').checked) {
      setTimeout(() => byId('repeat').checked && order('snapshot'), 3 * STEER_EVERY_MS);
    }
  }
};

live.onDrawn = ({ camera }) => {
  if (isHeard() && !hasLooked && !run.pictures.last) order('snapshot');
  hasLooked ||= isHeard();
  if (teaching.region) {
    styled(camera, { strokeStyle: '#ffe14d', lineWidth: 0.5 }, () => camera.strokeRect(...teaching.region));
  }
  byId('camera').classList.toggle('teachable', !!run.pictures.last);
  for (const id of ['chase', 'manual', 'save']) byId(id).disabled = !isHeard();
  byId('snapshot').disabled = !isHeard() || fetching;
  for (const button of all('[data-way]')) button.disabled = !isManual();
  for (const button of all('[data-teach]')) button.disabled = !isHeard() || !teaching.region;
};

byId('eye').append(byId('camera-controls').content);
wireDriving();
wireTeaching();
