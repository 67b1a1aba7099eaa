// Plays a report. The address may end in #t=SECONDS, to open at that moment.

const moments = run.ticks.rows.length ? run.ticks : run.truths;
const player = { t: run.start, playing: false, lastFrameMs: 0, plots: null, settings: null };

function seek(t) {
  player.t = Math.min(Math.max(t, run.start), run.end);
  byId('seek').value = player.t;
  byId('clock').textContent = `${clock(player.t, 1, run.end)} of ${clock(run.end)}`;
  player.plots = showMoment(player.t, run.start, run.end).plots;
  const settings = run.settings.at(player.t);
  if (settings !== player.settings) showSettings((player.settings = settings)?.values ?? {});
}

function setPlaying(playing) {
  Object.assign(player, { playing, lastFrameMs: performance.now() });
  byId('play').textContent = playing ? 'Pause' : 'Play';
  cancelAnimationFrame(player.request);
  if (!playing) return;
  if (player.t >= run.end) seek(run.start);
  player.request = requestAnimationFrame(advance);
}

function advance() {
  seek(player.t + (performance.now() - player.lastFrameMs) / 1000 * byId('speed').value);
  setPlaying(player.t < run.end);
}

function step(by) {
  setPlaying(false);
  seek(moments.rows[moments.countTo(player.t) - 1 + by]?.t ?? player.t);
}

Object.assign(byId('seek'), { min: run.start, max: run.end, oninput: event => seek(Number(event.target.value)) });
byId('play').onclick = () => setPlaying(!player.playing);
byId('back').onclick = () => step(-1);
byId('forward').onclick = () => step(1);
byId('plots').style.cursor = 'col-resize';
byId('plots').onpointerdown = byId('plots').onpointermove = event =>
  event.buttons && seek(player.plots.timeAt(event.offsetX));
byId('eye').onchange = window.onresize = matchMedia('(prefers-color-scheme: dark)').onchange = () => seek(player.t);
window.onkeydown = event => {
  const action =
    { ' ': () => setPlaying(!player.playing), ArrowLeft: () => step(-1), ArrowRight: () => step(1) }[event.key];
  const isTaken =
    event.altKey || event.target.matches(event.key === ' ' ? 'button, select, summary, [type=checkbox]' : 'select');
  if (!action || isTaken) return;
  event.preventDefault();
  action();
};

showAbout();
showEvents(run.events.rows);
seek(Number(location.hash.match(/t=(\d+\.?\d*)/)?.[1] ?? run.start));
