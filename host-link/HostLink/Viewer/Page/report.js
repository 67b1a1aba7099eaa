// The page that plays a log. Its address may end in #t=SECONDS, to open at that moment.

import { addressOptions, byId, element, hasModifier, isTyping, setText } from './dom.js';
import { listedEvents, markCurrentEvent, showEvents } from './event-list.js';
import { clamp } from './geometry.js';
import { showAbout, showMoment, showWarnings, wirePanels } from './panels.js';
import { Player } from './player.js';
import { plotTimeAt } from './plot-panel.js';
import { run } from './run.js';
import { settingRows, showSettings } from './settings-table.js';
import { warningsAt } from './warnings.js';

/** Shift and an arrow key step this many ticks. */
const LONG_STEP = 10;

/** A warning that comes back sooner than this is not listed again. */
const WARNING_REPEAT_S = 10;

/** How much of a long log the server is asked for at once: as many pictures as a page holds. */
const PART_S = 50;

const player = new Player(showPlayer);
const derivedEvents = [...warningEvents(), ...captureEvents()];
let events = [];
let plotWindow = [run.start, run.end];

function* warningEvents() {
  const lastSeen = new Map();
  for (const { t } of run.ticks.rows) {
    for (const { name, text } of warningsAt(t)) {
      const isNew = !(t - lastSeen.get(name) <= Math.max(WARNING_REPEAT_S, run.ticks.gapS));
      if (isNew) yield { t, kind: 'warning', text: `${name}: ${text}` };
      lastSeen.set(name, t);
    }
  }
}

/** Motion capture counts its time from the arming, so only a simulation's is listed. A team logs its own. */
function captureEvents() {
  const t = run.outcome?.time_s, isListed = run.outcome?.captured && run.scene && !run.team.last;
  return isListed && t >= run.start && t <= run.end ? [{ t, kind: 'found', text: 'Captured' }] : [];
}

/** The plots turn over like pages, so that they stand still under a pointer that seeks in them. */
function movePlotWindow(t) {
  const spanS = Math.min(Number(byId('span').value), run.end - run.start), [from, to] = plotWindow;
  if (t >= from && t <= to && Math.abs(to - from - spanS) < 1e-3) return;
  const start = clamp(t - spanS / 4, run.start, run.end - spanS);
  plotWindow = [start, start + spanS];
}

function showPlayer() {
  const t = player.tickTime, values = run.settingsAt(t);
  byId('seek').value = player.t;
  setText(byId('clock'), `${run.clock(t)} of ${run.clock(run.end)}`);
  setText(byId('play'), player.isPlaying ? 'Pause' : 'Play');
  movePlotWindow(t);
  showMoment(t, ...plotWindow);
  showWarnings(warningsAt(t));
  markCurrentEvent(events, player.t);
  showSettings(values);
  for (const [name, { valueCell }] of settingRows) setText(valueCell, `${values[name]}`);
}

function listEvents() {
  events = listedEvents(derivedEvents);
  showEvents(events, t => player.jump(t));
  markCurrentEvent(events, player.t);
}

function jumpToEvent(event) {
  if (event) player.jump(event.t);
}

function wireKeys() {
  const actions = {
    ' ': event => event.repeat || player.toggle(),
    arrowleft: event => player.step(event.shiftKey ? -LONG_STEP : -1),
    arrowright: event => player.step(event.shiftKey ? LONG_STEP : 1),
    home: () => player.jump(run.start),
    end: () => player.jump(run.end),
    n: () => jumpToEvent(events.find(event => event.t > player.t)),
    p: () => jumpToEvent(events.findLast(event => event.t < player.t)),
  };
  // The focused control gets none of these keys. Some browsers would click it as Space comes up.
  window.onkeydown = window.onkeyup = event => {
    const action = actions[event.key?.toLowerCase()];
    if (!action || isTyping(event) || hasModifier(event)) return;
    event.preventDefault();
    if (event.type === 'keydown') action(event);
  };
}

function wirePlayer() {
  Object.assign(byId('seek'), { min: run.start, max: run.end, oninput: () => player.seek(byId('seek').valueAsNumber) });
  byId('play').onclick = () => player.toggle();
  byId('back').onclick = () => player.step(-1);
  byId('forward').onclick = () => player.step(1);
  byId('speed').onchange = () => player.speed = Number(byId('speed').value);
  byId('span').onchange = showPlayer;
  byId('show-modes').addEventListener('click', listEvents);
  byId('plots').onpointerdown = byId('plots').onpointermove = event => {
    if (event.buttons) player.seek(plotTimeAt(event.offsetX));
  };
}

/** A page that `biotrack dashboard LOG` serves can ask it for any part of a long log in full. */
function offerParts() {
  const open = range => () => {
    const query = new URLSearchParams({ key: new URLSearchParams(location.search).get('key'), ...range() });
    location.assign(`?${query}#t=${player.t}`);
  };
  const part = () => ({ from: Math.max(0, player.t - PART_S / 2), to: player.t + PART_S / 2 });
  const buttons = [
    run.about.is_decimated && element('button', { onclick: open(part) }, 'Show this moment in full'),
    run.about.is_part && element('button', { onclick: open(() => ({})) }, 'Show the whole log'),
  ].filter(Boolean);
  if (buttons.length) byId('notes').append(element('div', { className: 'tools' }, ...buttons));
}

function showOutcome({ captured, time_s }) {
  Object.assign(byId('verdict'), { hidden: false, className: captured ? 'badge good' : 'badge' });
  setText(byId('verdict'), `${captured ? 'Captured after' : 'Not captured in'} ${run.clock(time_s)}`);
}

function seekToAddress() {
  player.seek(Number.parseFloat(addressOptions().get('t')) || run.start);
}

document.title = `${run.about.title} · BioTrack`;
byId('add-plot').before(byId('span'));
byId('add-plot').hidden = run.ticks.rows.length === 0;
showAbout();
if (run.outcome) showOutcome(run.outcome);
if (run.about.has_server) offerParts();
wirePanels(showPlayer);
wirePlayer();
wireKeys();
listEvents();
window.onhashchange = seekToAddress;
seekToAddress();
