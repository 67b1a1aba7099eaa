// The live page.

import { accessKey, connection } from './connection.js';
import { all, byId } from './dom.js';
import { showDriving, wireDriving } from './driving.js';
import { listedEvents, showEvents } from './event-list.js';
import { showAbout, showMoment, wirePanels } from './panels.js';
import { run } from './run.js';
import { showEditor, wireEditor } from './settings-editor.js';
import { wireSnapshots } from './snapshots.js';
import { robotState, showStatus } from './status.js';
import { showTeaching, wireTeaching } from './teaching.js';

const PLOTTED_S = 30;
const LISTED_EVENTS = 200;

/** Silence brings no message, so the status is also checked this often. */
const STATUS_EVERY_MS = 250;

let isDrawRequested = false;

function listEvents() {
  for (const series of [run.events, run.tracking]) series.rows.splice(0, series.rows.length - LISTED_EVENTS);
  showEvents(listedEvents().reverse());
}

function redraw() {
  if (isDrawRequested) return;
  isDrawRequested = true;
  requestAnimationFrame(() => {
    isDrawRequested = false;
    const from = Math.max(run.start, run.end - PLOTTED_S);
    showControls();
    showMoment(run.end, from, from + PLOTTED_S);
  });
}

function showControls() {
  showStatus();
  for (const button of all('.needs-robot')) button.disabled = !connection.isLive;
  // The log opens in a tab that has no Stop.
  byId('open-log').disabled = !connection.isOpen || robotState() === 'armed';
  showDriving();
  showEditor();
  showTeaching();
}

function wireOpenLog() {
  const file = byId('log-file');
  byId('open-log').onclick = () => file.click();
  file.onchange = () => {
    file.form.action = `/log?key=${encodeURIComponent(accessKey())}`;
    if (file.files.length) file.form.submit();
    file.form.reset();
  };
}

for (const template of all('template[data-into]')) {
  document.querySelector(template.dataset.into).append(template.content);
}
// Warnings belong beside Stop, where they cannot scroll out of view.
byId('status').append(byId('warnings'));
wirePanels(redraw);
byId('show-modes').addEventListener('click', listEvents);
wireDriving();
wireEditor();
wireSnapshots();
wireTeaching();
wireOpenLog();
connection.listen(({ topic }) => {
  if (topic === '/about') showAbout();
  if (['/events', '/tracking', '/caught_up'].includes(topic)) listEvents();
  redraw();
});
connection.open();
setInterval(showControls, STATUS_EVERY_MS);
redraw();
