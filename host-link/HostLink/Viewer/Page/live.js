// Keeps the page fed from the dashboard's server, and drawn.

const WINDOW_S = 30;
const KEPT_S = 120;
const SILENT_MS = 1000;
const RETRY_MS = 1000;

const live = { socket: null, heardMs: -Infinity, drawing: false, everOpen: false, onMessage() {}, onDrawn() {} };

const isConnected = () => live.socket.readyState === WebSocket.OPEN;
const isHeard = () => isConnected() && performance.now() - live.heardMs < SILENT_MS;

function order(action, details = {}) {
  if (isConnected()) live.socket.send(JSON.stringify({ action, ...details }));
}

function connect() {
  const key = new URLSearchParams(location.hash.slice(1)).get('key') ?? '';
  const socket = live.socket = new WebSocket(`ws://${location.host}/live?key=${encodeURIComponent(key)}`);
  socket.onopen = () => {
    live.everOpen = true;
    // The server starts by telling the last minute again.
    for (const series of allSeries()) series.rows = [];
  };
  socket.onmessage = event => receive(JSON.parse(event.data));
  socket.onclose = () => setTimeout(connect, RETRY_MS);
}

const allSeries = () => [run.ticks, run.pictures, run.settings, run.events];

function receive(message) {
  run.add(message);
  if (message.topic === '/telemetry') live.heardMs = performance.now();
  if (message.topic === '/about') showAbout();
  if (message.topic === '/events') showEvents(run.events.rows.toReversed());
  if (message.topic === '/snapshot') run.pictures.forgetBefore(Infinity);
  for (const series of allSeries()) series.forgetBefore(run.end - KEPT_S);
  live.onMessage(message);
  redraw();
}

function showStatus() {
  const tick = run.ticks.last;
  if (!isConnected()) {
    showVerdict(
      false, live.everOpen ? 'biotrack has gone' : 'Not connected: open the whole address that biotrack printed');
  } else if (!isHeard()) {
    showVerdict(false, 'The robot is silent');
  } else {
    showVerdict(true, tick.armed_by ? `Live: ${run.tables.modes[tick.mode]}` : 'Live: disarmed');
  }
}

function redraw() {
  if (live.drawing) return;
  live.drawing = true;
  requestAnimationFrame(() => {
    live.drawing = false;
    showStatus();
    const from = Math.max(0, run.end - WINDOW_S);
    live.onDrawn(showMoment(run.end, from, from + WINDOW_S));
  });
}

connect();
setInterval(redraw, SILENT_MS / 2);
