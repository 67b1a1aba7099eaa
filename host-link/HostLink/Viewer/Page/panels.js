// The panels that a report and the dashboard share. Those two decide only which time is shown.

import { drawCamera } from './camera-view.js';
import { byId, definitions, element, setText, wireSwitches } from './dom.js';
import { clock, percent } from './format.js';
import { MapView } from './map-view.js';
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
  showHiddenLegend();
  showModeLegend(about.seconds_in_mode);
}

function showHiddenLegend() {
  const totalS = spells => spells.reduce((sum, spell) => sum + spell.to_s - spell.from_s, 0);
  const [scored, earlier] = [true, false].map(isScored => run.hidden.filter(spell => spell.is_scored === isScored));
  byId('hidden-key').hidden = scored.length === 0;
  byId('hidden-earlier-key').hidden = earlier.length === 0;
  setText(byId('hidden-key'), `hidden, ${clock(run.about.hidden_s ?? totalS(scored))}`);
  setText(byId('hidden-earlier-key'), `hidden before it was first in view, ${clock(totalS(earlier))}, not counted`);
}

function showModeLegend(secondsInMode) {
  const totalS = run.team.last ? 0 : secondsInMode?.reduce((sum, seconds) => sum + seconds);
  byId('modes').replaceChildren(...run.tables.modes.flatMap((name, mode) => {
    if (totalS ? !secondsInMode[mode] : secondsInMode && !run.team.last) return [];
    const key = element('span', {}, totalS ? `${name} ${percent(secondsInMode[mode] / totalS)}` : name);
    key.style.setProperty('--key', `var(--category-${mode % CATEGORY_COLOURS})`);
    return [key];
  }));
}
