// A passing message at the foot of the window: what became of a command.

import { byId } from './dom.js';

const SHOWN_MS = 10_000;

let expiry;

export function showNotice({ text, refused }) {
  Object.assign(byId('answer'), { textContent: text, className: refused ? 'refused' : '' });
  clearTimeout(expiry);
  expiry = setTimeout(clearNotice, SHOWN_MS);
}

export function showIfRefused(answer) {
  if (answer.refused) showNotice(answer);
}

export function clearNotice() {
  byId('answer').textContent = '';
}
