// The panels that a report and the dashboard share. Those two decide only which time is shown.

import { drawCamera } from './camera-view.js';
import { all, byId, definitions, element, setText, wireSwitches } from './dom.js';
import { clock, percent } from './format.js';
import { MapView, robotColourName } from './map-view.js';
import { drawPlots, wirePlots } from './plot-panel.js';
import { CATEGORY_COLOURS } from './plots.js';
import { showReadings } from './readings.js';
import { run } from './run.js';

export function wirePanels(redraw) {
  wireSwitches(redraw);
  wirePlots(redraw);
  byId('search').oninput = window.onresize = matchMedia('(prefers-color-scheme: dark)').onchange = () => redraw();
}

/** Draws the moment `t`, with plots from `from` to `to`. */
export function showMoment(t, from, to) {
  showReadings(t);
  new MapView(t).draw();
  showRobotLegend(run.team.at(t));
  drawCamera(t);
  drawPlots(t, from, to);
}

export function showWarnings(warnings) {
  const list = byId('warnings');
  if (list.textContent === warnings.map(({ name, text }) => `${name} ${text}`).join('')) return;
  list.replaceChildren(...warnings.map(({ name, text }) => element('li', {}, element('b', {}, name), ` ${text}`)));
}

export function showAbout() {
  const { about, outcome } = run, facts = [...outcome?.facts ?? [], ...about.facts ?? []];
  const origin = ['BioTrack', about.source, about.firmware && `firmware ${about.firmware}`, about.started];
  setText(byId('title'), about.title);
  setText(byId('origin'), origin.filter(Boolean).join(' · '));
  setText(byId('description'), about.description ?? '');
  byId('facts').replaceChildren(...definitions(facts.map(fact => [fact.name, fact.value])));
  byId('notes').replaceChildren(...(about.notes ?? []).map(note => element('p', {}, note)));
  document.body.classList.toggle('has-truth', run.hasTruth);
  document.body.classList.toggle('has-team', run.team.rows.length > 0);
  setText(byId('arena-frame'), run.hasTruth ? 'true paths' : 'by the wheels, since it was armed');
  for (const key of all('[data-needs-field]')) {
    key.hidden = run.ticks.rows.length > 0 && !(key.dataset.needsField in run.ticks.last);
  }
  showHiddenLegend();
  showModeLegend(about.seconds_in_mode);
}

function legendKey(text, colourName) {
  const key = element('span', {}, text);
  key.style.setProperty('--key', `var(--${colourName})`);
  return key;
}

function showRobotLegend(team) {
  const keys = team?.robots.map((member, index) => legendKey(`${index + 1} ${member.role}`, robotColourName(index)));
  byId('robot-keys').replaceChildren(...keys ?? [legendKey('robot', robotColourName(0))]);
}

function showHiddenLegend() {
  const totalS = spells => spells.reduce((sum, spell) => sum + spell.to_s - spell.from_s, 0);
  const [scored, earlier] = [true, false].map(isScored => run.hidden.filter(spell => spell.is_scored === isScored));
  byId('hidden-key').hidden = scored.length === 0;
  byId('hidden-earlier-key').hidden = earlier.length === 0;
  const what = [run.truths.last?.other_targets.length && 'target 1', 'hidden', run.team.last && 'from robot 1']
    .filter(Boolean).join(' ');
  setText(byId('hidden-key'), `${what}, ${clock(run.about.hidden_s ?? totalS(scored))}`);
  setText(byId('hidden-earlier-key'), `hidden before it was first in view, ${clock(totalS(earlier))}, not counted`);
}

function showModeLegend(secondsInMode) {
  const totalS = run.team.last ? 0 : secondsInMode?.reduce((sum, seconds) => sum + seconds);
  byId('modes').replaceChildren(...run.tables.modes.flatMap((name, mode) => {
    if (totalS ? !secondsInMode[mode] : secondsInMode && !run.team.last) return [];
    const text = totalS ? `${name} ${percent(secondsInMode[mode] / totalS)}` : name;
    return [legendKey(text, `category-${mode % CATEGORY_COLOURS}`)];
  }));
}
