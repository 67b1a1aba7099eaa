// Fetching snapshots, once or again and again.

import { connection } from './connection.js';
import { byId, isPressed } from './dom.js';
import { showNotice } from './notice.js';
import { run } from './run.js';

/** Leaves the camera to the robot for a few ticks between two snapshots. */
const REPEAT_PAUSE_MS = 400;

let isFetching = false;
let hasAsked = false;

export function requestSnapshot() {
  hasAsked = true;
  connection.send('snapshot');
}

export function wireSnapshots() {
  byId('snapshot').onclick = requestSnapshot;
  connection.listen(({ topic, data }) => {
    // With Repeat on, a chase would bring the same remark with every snapshot.
    if (topic === '/answer' && data.id === 'snapshot' && (data.refused || !isPressed('repeat'))) showNotice(data);
    if (topic !== '/fetching' && topic !== '/closed') return;
    isFetching = data?.share < 1;
    byId('fetching').value = isFetching ? data.share : 0;
  });

  // No snapshot starts the next, so none that fails can end the series.
  setInterval(() => {
    const isWanted = isPressed('repeat') || (!hasAsked && !run.pictures.last);
    if (isWanted && connection.isLive && !isFetching) requestSnapshot();
  }, REPEAT_PAUSE_MS);
}
