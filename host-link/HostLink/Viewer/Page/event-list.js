// What happened, in order: finds, losses, warnings and the log's own events.

import { byId, element, isPressed } from './dom.js';
import { clock } from './format.js';
import { run } from './run.js';

/** @param more Further events, each with a time `t`, a `text` and a `kind`. */
export function listedEvents(more = []) {
  const logged = run.events.rows.map(event => ({ ...event, kind: event.text.startsWith('mode: ') ? 'mode' : 'note' }));
  const tracking = run.tracking.rows.map(({ t, found, after_s }) => ({
    t,
    kind: found ? 'found' : 'lost',
    text: !found ? 'Lost the target' : after_s === null ? 'Found the target' : `Found it again after ${clock(after_s)}`,
  }));
  return [...logged, ...tracking, ...more]
    .filter(event => event.kind !== 'mode' || isPressed('show-modes'))
    .sort((a, b) => a.t - b.t);
}

/** @param seek Makes each event a button that goes to its time. */
export function showEvents(events, seek) {
  byId('events').replaceChildren(...events.map(event => {
    const parts = [element('time', {}, run.clock(event.t)), element('span', {}, event.text)];
    const line = seek ? element('button', { onclick: () => seek(event.t) }, ...parts) : element('div', {}, ...parts);
    return element('li', { className: event.kind }, line);
  }));
}

/** Marks the last event up to a time, and keeps it in sight without scrolling the page. */
export function markCurrentEvent(events, t) {
  const list = byId('events'), current = list.children[events.findLastIndex(event => event.t <= t)];
  const marked = list.querySelector('[aria-current]') ?? undefined;
  if (current === marked) return;
  marked?.removeAttribute('aria-current');
  if (!current) return;
  current.ariaCurrent = 'true';
  const leastTop = current.offsetTop + current.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, leastTop), current.offsetTop);
}
