// Fills the page from a run. The player and the dashboard decide only which time it shows.

const ZONES = ['nothing', 'fovea', 'colour in the band', 'motion'];
const ARMED_BY = ['disarmed', 'armed by host', 'armed by button'];

const run = new Run();
for (const message of JSON.parse(byId('messages').textContent)) run.add(message);

const pairs = list => list.map(([name, value]) => element('div', element('dt', name), element('dd', value)));

function showAbout() {
  const { about, outcome } = run;
  document.title = `${about.title} · BioTrack`;
  byId('title').textContent = about.title;
  byId('origin').textContent =
    ['BioTrack', about.source, about.firmware && `firmware ${about.firmware}`, about.started].filter(Boolean)
      .join(' · ');
  byId('facts')
    .replaceChildren(...pairs([...outcome?.facts ?? [], ...about.facts ?? []].map(fact => [fact.name, fact.value])));
  byId('notes').replaceChildren(...(about.notes ?? []).map(note => element('p', note)));
  if (outcome) {
    showVerdict(
      outcome.captured, `${outcome.captured ? 'Captured after' : 'Not captured in'} ${clock(outcome.time_s)}`);
  }

  const hasTruth = document.body.classList.toggle('has-truth', run.truths.rows.length > 0);
  byId('arena-frame').textContent = hasTruth ? 'true paths' : 'by the wheels, from where it was armed';
  const counts = about.ticks_in_mode, total = counts?.reduce((sum, count) => sum + count);
  byId('modes').replaceChildren(...run.tables.modes.flatMap((name, mode) => {
    if (counts && !counts[mode]) return [];
    const key = element('span', counts ? `${name} ${Math.round(100 * counts[mode] / total)}%` : name);
    key.style.setProperty('--key', `var(--mode-${mode})`);
    return [key];
  }));
}

function showVerdict(good, text) {
  Object.assign(byId('verdict'), { hidden: false, className: good ? 'badge good' : 'badge', textContent: text });
}

function showEvents(events) {
  byId('happenings').hidden = events.length === 0;
  byId('events').replaceChildren(...events.map(event => element('li', element('time', clock(event.t)), event.text)));
}

/** @param valueCell Makes what stands in the column of values. */
function showSettings(values, valueCell = (_, value) => value) {
  const rows = run.tables.settings.filter(setting => setting.name in values).map(setting => {
    const cells =
      [setting.name, valueCell(setting, values[setting.name]), setting.unit, setting.default, setting.meaning];
    const row = element('tr', ...cells.map(cell => element('td', cell)));
    row.classList.toggle('changed', values[setting.name] !== setting.default);
    return row;
  });
  byId('tuning').hidden = rows.length === 0;
  byId('settings').replaceChildren(...rows);
  const changed = rows.filter(row => row.className).length;
  byId('settings-changed').textContent = changed ? `${changed} changed from the defaults` : 'all at their defaults';
}

function tickReadings(tick) {
  const { modes, policies, stop_reasons: reasons } = run.tables;
  const percent = duty => `${Math.round(100 * duty)}%`;
  return [
    ['Mode', modes[tick.mode] + (tick.policy ? `: ${policies[tick.policy]}` : '')],
    ['Motors', tick.stop_reason ? `off: ${reasons[tick.stop_reason]}` : ARMED_BY[tick.armed_by]],
    ['Duty, left and right', `${percent(tick.left_duty)}, ${percent(tick.right_duty)}`],
    ['Seen by', tick.has_frame ? ZONES[tick.zone] : 'no frame'],
    ['Resemblance λ', tick.resemblance.toFixed(2)],
    ['ESTMD response', tick.motion_response],
    ['Bearing', tick.has_target ? `${tick.bearing_deg.toFixed(1)}° ± ${tick.bearing_sd_deg.toFixed(1)}` : '–'],
    ['Range', tick.has_target ? `${tick.range_m.toFixed(2)} m` : '–'],
    ['Battery', `${(tick.battery_mv / 1000).toFixed(2)} V`],
    ...tick.last_tick_ms ? [['Tick', `${tick.last_tick_ms} ms`]] : [],
  ];
}

const truthReadings = truth => [
  ['True bearing', `${truth.bearing_deg.toFixed(1)}°`],
  ['True range', `${truth.range_m.toFixed(2)} m${truth.hidden ? ', hidden' : ''}`],
];

/** Draws the moment `t`, with plots from `from` to `to`. */
function showMoment(t, from, to) {
  const [tick, truth] = [run.ticks.near(t), run.truths.near(t)];
  byId('readings').replaceChildren(
    ...pairs([...tick ? tickReadings(tick) : [['Telemetry', 'none']], ...truth ? truthReadings(truth) : []]));
  new ArenaView(run, t).draw();
  return { camera: drawCamera(run, t), plots: new PlotView(run, from, to).draw(t) };
}
