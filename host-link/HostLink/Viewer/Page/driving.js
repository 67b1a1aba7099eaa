// Stop, Chase and driving by hand.

import { connection } from './connection.js';
import { all, byId, hasModifier, isTyping } from './dom.js';
import { showIfRefused } from './notice.js';
import { run } from './run.js';
import { isDrivenByHand } from './status.js';

const STEER_EVERY_MS = 100;
const WAYS = {
  KeyW: 'ahead', ArrowUp: 'ahead', KeyS: 'back', ArrowDown: 'back',
  KeyA: 'left', ArrowLeft: 'left', KeyD: 'right', ArrowRight: 'right',
};

const held = new Set();

function steer() {
  const fraction = (more, less) => (held.has(more) - held.has(less)) * byId('pace').valueAsNumber;
  connection.send('steer', {
    speed_mmps: Math.round(fraction('ahead', 'back') * run.setting('drive.speed_limit_mmps')),
    turn_degps: Math.round(fraction('left', 'right') * run.setting('drive.turn_limit_degps')),
  });
  for (const button of all('[data-way]')) button.classList.toggle('held', held.has(button.dataset.way));
}

function press(way) {
  if (!isDrivenByHand() || held.has(way)) return;
  held.add(way);
  steer();
}

function release(...ways) {
  // A command to stand still would take a chasing robot over, so none is sent unless a key was down.
  if (ways.filter(way => held.delete(way)).length) steer();
}

/** Success is not announced: the status bar shows it once the robot reports it. */
async function command(action) {
  release(...held);
  showIfRefused(await connection.ask(action));
}

function onKeyDown(event) {
  const isStop = event.key === ' ' || event.key === 'Escape';
  const way = isDrivenByHand() && !isTyping(event) && !hasModifier(event) && WAYS[event.code];
  if ((isStop && event.target !== byId('search')) || way) event.preventDefault();
  if (isStop) command('stop');
  else if (way && !event.repeat) press(way);
}

export function wireDriving() {
  byId('stop').onclick = byId('stop').onpointerdown = () => command('stop');
  for (const action of ['chase', 'manual']) {
    byId(action).onclick = () => {
      command(action);
      // Or a later Enter would arm the robot again.
      byId(action).blur();
    };
  }
  for (const button of all('[data-way]')) {
    button.onpointerdown = () => press(button.dataset.way);
    button.onpointerup = button.onpointerleave = button.onpointercancel = () => release(button.dataset.way);
  }

  window.onkeydown = onKeyDown;
  // Some browsers click the focused button when Space comes up, and that button may be Chase.
  window.onkeyup = event => event.key === ' ' ? event.preventDefault() : release(WAYS[event.code]);
  window.onblur = () => release(...held);
  setInterval(() => held.size && (isDrivenByHand() ? steer() : release(...held)), STEER_EVERY_MS);
}

export function showDriving() {
  for (const button of all('[data-way]')) button.disabled = !isDrivenByHand();
}
