// Teaching: boxes drawn on a snapshot give proposed settings, which reach the robot only on Apply.

import { freshCanvas, label, outlineBox } from './canvas.js';
import { connection } from './connection.js';
import { all, byId, element, setText } from './dom.js';
import { drawFrame, FRAME_PX } from './frame.js';
import { clamp } from './geometry.js';
import { showNotice } from './notice.js';
import { run } from './run.js';
import { requestSnapshot } from './snapshots.js';
import { swatches } from './swatches.js';

const BOX_COLOURS = { region: '#ffe14d', outline: '#5ee7ff' };

/** The measurements that an outline needs, each with the setting that suggests its value. */
const MEASUREMENTS = {
  distance_mm: null, height_mm: 'target.height_mm', view_deg: 'camera.view_deg', camera_height_mm: 'camera.height_mm',
};

const teaching = {
  /** Held still while boxes are drawn on it, whatever snapshots come meanwhile. */
  frame: null,
  wantsFrame: true,
  subject: 'target',
  /** Which box a drag draws. */
  tool: 'region',
  corner: null,
  proposal: null,
  requests: 0,
};

const fieldOf = name => byId(`teach-${name}`);

/** Nothing unless the field holds just so many whole numbers. */
function numbersIn(name, count) {
  const parts = fieldOf(name).value.trim().split(/[\s,;]+/);
  return parts.length === count && parts.every(part => /^\d{1,5}$/.test(part)) ? parts.map(Number) : undefined;
}

/** The command's details, or what is still missing. */
function readForm() {
  const details = { name: teaching.subject, data: teaching.frame, region: numbersIn('region', 4) };
  if (!teaching.frame) return { missing: 'Stop the robot, and take a picture of the thing.' };
  if (!details.region) return { missing: `Drag a box over the ${teaching.subject}’s colours, inside its edges.` };
  if (teaching.subject !== 'target' || !fieldOf('outline').value.trim()) return { details };
  details.outline = numbersIn('outline', 4);
  if (!details.outline) return { missing: 'Drag the outline, or type it as X, Y, width, height.' };
  for (const name of Object.keys(MEASUREMENTS)) [details[name]] = numbersIn(name, 1) ?? [];
  const isMeasured = Object.keys(MEASUREMENTS).every(name => details[name] !== undefined);
  return isMeasured ? { details } : { missing: 'An outline needs all four measurements, as whole numbers.' };
}

async function propose() {
  const request = ++teaching.requests, { details, missing } = readForm();
  drawPicture();
  showProposal({ text: missing ?? '' });
  if (!details || teaching.corner) return;
  const answer = await connection.ask('calibrate', details);
  if (request === teaching.requests) showProposal(answer);
}

function showProposal({ text, refused, values, warnings = [] }) {
  const now = run.settingsAt(Infinity);
  teaching.proposal = values;
  Object.assign(byId('teach-hint'), { textContent: text, className: refused ? 'refused' : '' });
  byId('proposed-colours').replaceChildren(...swatches(values ?? {}));
  byId('teach-warnings').replaceChildren(...warnings.map(warning => element('li', {}, warning)));
  byId('proposed').parentElement.hidden = !values;
  byId('proposed').replaceChildren(...Object.entries(values ?? {}).map(([name, value]) =>
    element('li', {}, element('code', {}, name), element('span', {}, `${now[name] ?? '–'} → ${value}`))));
  showTeaching();
}

async function applyProposal() {
  const answer = await connection.ask('set_all', { values: teaching.proposal });
  showNotice(answer);
  if (!answer.refused) showProposal({ text: 'The robot has these now. Save on robot keeps them past a restart.' });
}

function drawPicture() {
  const canvas = freshCanvas(byId('teach-picture'));
  if (!teaching.frame) return label(canvas.pen, 'No picture', canvas.width / 2, canvas.height / 2, 'center');
  drawFrame(canvas, teaching.frame);
  for (const name of teaching.subject === 'target' ? ['outline', 'region'] : ['region']) {
    const box = numbersIn(name, 4);
    if (box) outlineBox(canvas.pen, BOX_COLOURS[name], box);
  }
}

function choose(choices) {
  Object.assign(teaching, choices);
  for (const button of all('[data-subject], [data-tool]')) {
    const { subject, tool } = button.dataset;
    button.ariaChecked = subject === teaching.subject || tool === teaching.tool;
  }
  for (const part of all('.of-target')) part.hidden = teaching.subject !== 'target';
  showTeaching();
}

function startOver(choices) {
  fieldOf('region').value = fieldOf('outline').value = '';
  choose({ tool: 'region', ...choices });
  propose();
}

function wireDragging() {
  const canvas = byId('teach-picture');
  const pixelOf = event =>
    [event.offsetX, event.offsetY].map(px => clamp(Math.round(px / canvas.clientWidth * FRAME_PX), 0, FRAME_PX));
  canvas.onpointerdown = event => {
    canvas.setPointerCapture(event.pointerId);
    teaching.corner = teaching.frame && pixelOf(event);
  };
  canvas.onpointermove = event => {
    if (!teaching.corner) return;
    const [[x0, y0], [x1, y1]] = [teaching.corner, pixelOf(event)];
    const box = [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0)];
    fieldOf(teaching.tool).value = box.join(',');
    propose();
  };
  canvas.onpointerup = canvas.onpointercancel = () => {
    teaching.corner = null;
    propose();
  };
}

function takeMessage({ topic, data }) {
  const isWholeSnapshot = topic === '/snapshot' && 'robot_time_ms' in data;
  if (isWholeSnapshot && teaching.wantsFrame) startOver({ frame: data.data, wantsFrame: false });
  if (topic !== '/settings') return;
  byId('known-colours').replaceChildren(...swatches(data));
  // A field follows its default value until someone types in it.
  for (const [name, setting] of Object.entries(MEASUREMENTS)) fieldOf(name).defaultValue = data[setting] ?? '';
}

export function wireTeaching() {
  for (const button of all('[data-subject]')) button.onclick = () => startOver({ subject: button.dataset.subject });
  for (const button of all('[data-tool]')) button.onclick = () => choose({ tool: button.dataset.tool });
  byId('teach-snapshot').onclick = () => {
    startOver({ frame: null, wantsFrame: true });
    requestSnapshot();
  };
  byId('teach-apply').onclick = applyProposal;
  byId('teaching').oninput = propose;
  new ResizeObserver(drawPicture).observe(byId('teach-picture'));
  connection.listen(takeMessage);
  wireDragging();
  startOver();
}

export function showTeaching() {
  byId('measurements').hidden = teaching.tool !== 'outline' && !fieldOf('outline').value;
  byId('teach-apply').disabled = !teaching.proposal || !connection.isLive;
  setText(byId('teach-snapshot'), teaching.frame ? 'New picture' : 'Take a picture');
}
