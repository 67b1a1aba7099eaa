// What is plotted. Each function gives a plot for plot-canvas.js, with its value at the time `t`.

import { colour } from './canvas.js';
import { plainNumber } from './format.js';
import { extent } from './geometry.js';
import { robotColour } from './map-view.js';
import { run } from './run.js';

const STRIP_PX = 18;
const BEARING_LIMITS_DEG = [40, 60, 90, 120, 180];

export const CATEGORY_COLOURS = 8;

const hasEstimate = tick => tick.has_estimate;

export function usualPlots(t) {
  const plots = [bearingPlot(t), rangePlot(t)], hasTelemetry = run.ticks.last || !run.hasTruth;
  if (hasTelemetry) plots.push(resemblancePlot(t));
  if (run.team.last) plots.push(...run.team.last.robots.map((_, index) => teamStrip(index)));
  else if (hasTelemetry) plots.push(fieldPlot('mode', t, 'Mode'));
  if (run.ticks.rows.some(tick => tick.rejection)) plots.push(rejectionStrip(t));
  return plots;
}

/** Any telemetry field: a curve, or a strip if its numbers stand for names. */
export function fieldPlot(name, t, title = name) {
  const { names } = run.field(name), tick = run.ticks.near(t), isKnown = row => row[name] !== undefined;
  const value = !tick || !isKnown(tick) ? '' : names ? run.nameOf(name, tick) : plainNumber(tick[name]);
  if (names) return { title, value, heightPx: STRIP_PX, draw: plot => strip(plot, run.ticks, row => row[name], names) };
  return {
    title, value, heightPx: 64,
    draw(plot) {
      const runs = run.ticks.runs(plot.from, plot.to, isKnown);
      shadeHidden(plot);
      plot.scale(roundLevels(...extent(runs.flat().map(row => row[name]))));
      plot.curves(runs, name, robotColour(0));
    },
  };
}

function bearingPlot(t) {
  return {
    title: 'Bearing', value: compared(t, 'bearing_deg', value => `${value.toFixed(1)}°`), heightPx: 104,
    draw(plot) {
      const wraps = (before, row) => Math.abs(row.bearing_deg - before.bearing_deg) > 180;
      const truths = run.truths.runs(plot.from, plot.to, undefined, wraps);
      const estimates = run.ticks.runs(plot.from, plot.to, hasEstimate, wraps);
      const [, widest] = extent([...truths, ...estimates].flat().map(row => Math.abs(row.bearing_deg)));
      const limit = BEARING_LIMITS_DEG.find(degrees => widest <= degrees) ?? 180;
      shadeHidden(plot);
      plot.scale([-limit, -limit / 2, 0, limit / 2, limit], '°');
      plot.bands(estimates, 'bearing_deg', tick => 2 * tick.bearing_sd_deg, colour('estimate'));
      plot.curves(truths, 'bearing_deg', colour('truth'));
      plot.curves(estimates, 'bearing_deg', colour('estimate'));
    },
  };
}

function rangePlot(t) {
  return {
    title: 'Range', value: compared(t, 'range_m', value => `${value.toFixed(2)} m`), heightPx: 52,
    draw(plot) {
      const truths = run.truths.runs(plot.from, plot.to), estimates = run.ticks.runs(plot.from, plot.to, hasEstimate);
      const [, furthest] = extent((run.hasTruth ? truths : estimates).flat().map(row => row.range_m));
      shadeHidden(plot);
      plot.scale([0, Math.max(1, Math.ceil(furthest))], ' m');
      plot.curves(truths, 'range_m', colour('truth'));
      plot.curves(estimates, 'range_m', colour('estimate'));
    },
  };
}

function resemblancePlot(t) {
  return {
    title: 'Resemblance λ', value: run.ticks.near(t)?.resemblance?.toFixed(2), heightPx: 52,
    draw(plot) {
      shadeHidden(plot);
      plot.scale([0, 1]);
      for (const name of ['th1', 'th2']) plot.threshold(run.setting(`hap.${name}_percent`, t) / 100, name);
      plot.curves(run.ticks.runs(plot.from, plot.to), 'resemblance', colour('estimate'));
      plot.dotsOnTop(run.ticks.between(plot.from, plot.to).filter(tick => tick.motion_response > 0), colour('motion'));
    },
  };
}

/** In one colour, since the legend gives the others to the modes. */
function rejectionStrip(t) {
  return {
    ...fieldPlot('rejection', t, 'Candidate rejected'),
    draw: plot => strip(plot, run.ticks, tick => tick.rejection, run.field('rejection').names, colour('rejected')),
  };
}

function teamStrip(index) {
  return {
    title: index === 0 && 'Modes of the team', heightPx: STRIP_PX,
    draw(plot) {
      plot.sideLabel(`robot ${index + 1}`, robotColour(index));
      strip(plot, run.team, row => row.robots[index]?.mode, run.tables.modes);
    },
  };
}

/** A row's value holds until the next row, or for one step before a gap. */
function strip(plot, series, valueOf, names, onlyFill) {
  const changes = (before, row) => valueOf(before) !== valueOf(row), { stepS, gapS } = series;
  const runs = series.runs(plot.from, plot.to, row => valueOf(row) !== undefined, changes);
  runs.forEach((rows, index) => {
    const [value, last, next] = [valueOf(rows[0]), rows.at(-1).t, runs[index + 1]?.[0].t];
    const end = next - last <= gapS ? next : last + stepS;
    const fill = onlyFill ?? colour(`category-${value % CATEGORY_COLOURS}`);
    if (names[value] !== 'none') plot.block(rows[0].t, end, fill, names[value]);
  });
}

function shadeHidden(plot) {
  for (const spell of run.hidden) {
    if (spell.is_scored) plot.block(spell.from_s, spell.to_s, colour('hidden'));
    else plot.hatch(spell.from_s, spell.to_s, colour('hidden'));
  }
}

function compared(t, key, inWords) {
  const [tick, truth] = [run.ticks.near(t), run.truths.near(t)];
  return [tick?.has_estimate && inWords(tick[key]), truth && `true ${inWords(truth[key])}`].filter(Boolean).join(', ');
}

/** A few round numbers that enclose a range. */
function roundLevels(low, high) {
  if (!(high > low)) return Number.isFinite(low) ? [low - 1, low, low + 1] : [0, 1];
  const power = 10 ** Math.floor(Math.log10((high - low) / 2));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= (high - low) / 2);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}
