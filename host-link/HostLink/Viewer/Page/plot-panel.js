// The panel of plots, and the choice of further fields. The address keeps that choice, as #plot=FIELD.

import { addressOptions, byId, element } from './dom.js';
import { PlotCanvas } from './plot-canvas.js';
import { fieldPlot, usualPlots } from './plots.js';
import { run } from './run.js';

const chosenFields = new Set(addressOptions().getAll('plot').filter(name => run.field(name)));
let plotCanvas;
let pointerX;

export const plotTimeAt = x => plotCanvas.timeAt(x);

/** The values beside the titles are those under the mouse, or else those at `t`. */
export function drawPlots(t, from, to) {
  const pointedT = pointerX === undefined ? t : plotTimeAt(pointerX);
  const plots = [...usualPlots(pointedT), ...[...chosenFields].map(name => fieldPlot(name, pointedT))];
  byId('plots').ariaLabel = `Over time: ${plots.filter(plot => plot.title).map(plot => plot.title).join(', ')}`;
  plotCanvas = new PlotCanvas(byId('plots'), plots, from, to);
  plotCanvas.draw([t, pointedT]);
}

export function wirePlots(redraw) {
  const picker = byId('add-plot'), tick = run.ticks.last;
  const fields = run.tables.fields.filter(field => !tick || field.name in tick);
  const option = field => element('option', { title: field.meaning }, field.name);
  for (const kind of new Set(fields.map(field => field.kind))) {
    picker.append(element('optgroup', { label: kind }, ...fields.filter(field => field.kind === kind).map(option)));
  }

  const chip = name => element('button', {
    className: 'chip', title: run.field(name).meaning, ariaLabel: `Remove ${name}`, onclick: () => choose(name, false),
  }, `${name} ×`);
  const showChoice = () => byId('chosen-plots').replaceChildren(...[...chosenFields].map(chip));
  function choose(name, isWanted) {
    if (isWanted) chosenFields.add(name);
    else chosenFields.delete(name);
    const options = addressOptions();
    options.delete('plot');
    for (const field of chosenFields) options.append('plot', field);
    history.replaceState(null, '', `#${options}`);
    picker.value = '';
    showChoice();
    redraw();
  }

  picker.onchange = () => choose(picker.value, true);
  for (const type of ['pointermove', 'pointerleave']) {
    byId('plots').addEventListener(type, event => {
      pointerX = type === 'pointermove' && event.pointerType === 'mouse' ? event.offsetX : undefined;
      redraw();
    });
  }
  showChoice();
}
