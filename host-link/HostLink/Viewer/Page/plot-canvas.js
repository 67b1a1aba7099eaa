// Draws plots and strips one above the other on one time axis. plots.js says which.

import { colour, fillBox, fillShape, freshCanvas, label, strokeLine, styled } from './canvas.js';
import { clock, plainNumber } from './format.js';
import { clamp } from './geometry.js';

const [LEFT_PX, RIGHT_PX, TITLE_PX, SPACE_PX, TIME_AXIS_PX] = [52, 14, 20, 6, 18];
const LEAST_TIME_STEP_PX = 64;
const TIME_STEPS_S = [0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400];

export class PlotCanvas {
  /** @param plots Each has a `heightPx`, a `draw(plotCanvas)`, and may have a `title` and a `value` to show by it. */
  constructor(canvas, plots, from, to) {
    const heightOf = plot => (plot.title ? TITLE_PX : 0) + plot.heightPx + SPACE_PX;
    canvas.style.height = `${plots.reduce((sum, plot) => sum + heightOf(plot), TIME_AXIS_PX)}px`;
    Object.assign(this, { plots, from, to: Math.max(to, from + 0.1) }, freshCanvas(canvas));
    this.right = this.width - RIGHT_PX;
  }

  x = t => LEFT_PX + (clamp(t, this.from, this.to) - this.from) / (this.to - this.from) * (this.right - LEFT_PX);

  timeAt(x) { return this.from + clamp((x - LEFT_PX) / (this.right - LEFT_PX), 0, 1) * (this.to - this.from); }

  /** @param cursors The times at which to draw a line through all plots. */
  draw(cursors) {
    const { pen } = this, times = this.#axisTimes();
    this.bottom = -SPACE_PX;
    for (const plot of this.plots) {
      this.top = this.bottom + SPACE_PX + (plot.title ? TITLE_PX : 0);
      this.bottom = this.top + plot.heightPx;
      if (plot.title) this.#title(plot);
      for (const { t } of times) this.#upright(t, colour('line'));
      plot.draw(this);
      for (const t of cursors) this.#upright(t, colour('ink'));
    }
    for (const { t, text } of times) label(pen, text, this.x(t), this.bottom + 13, 'center');
  }

  /** Draws the present plot's levels, the first and last of which are its ends. */
  scale(levels, unit = '') {
    const [low, high] = [levels[0], levels.at(-1)];
    this.y = value => this.bottom - (clamp(value, low, high) - low) / (high - low) * (this.bottom - this.top);
    for (const level of levels) {
      strokeLine(this.pen, [[LEFT_PX, this.y(level)], [this.right, this.y(level)]], colour('line'));
      const text = Math.abs(level) >= 1e5 ? `${plainNumber(level / 1000)}k` : plainNumber(level);
      label(this.pen, text + unit, LEFT_PX - 6, this.y(level), 'right');
    }
  }

  threshold(value, name) {
    const y = this.y(value);
    strokeLine(this.pen, [[LEFT_PX, y], [this.right, y]], colour('faint'), { dash: [2, 4], globalAlpha: 0.7 });
    label(this.pen, name, LEFT_PX - 18, y, 'right');
  }

  curves(runs, key, stroke) {
    for (const rows of runs) {
      strokeLine(this.pen, rows.map(row => [this.x(row.t), this.y(row[key])]), stroke, { lineWidth: 1.75 });
    }
  }

  /** @param halfWidth Gives how far the band reaches to each side of a row's value. */
  bands(runs, key, halfWidth, fill) {
    for (const rows of runs) {
      const edge = side => rows.map(row => [this.x(row.t), this.y(row[key] + side * halfWidth(row))]);
      fillShape(this.pen, [...edge(1), ...edge(-1).reverse()], fill, 0.18);
    }
  }

  dotsOnTop(rows, fill) {
    for (const row of rows) strokeLine(this.pen, [[this.x(row.t), this.top]], fill, { lineWidth: 5 });
  }

  /** Fills the present plot between two times, and names that part if the name fits. */
  block(from, to, fill, name = '') {
    if (to < this.from || from > this.to) return;
    const left = this.x(from), widthPx = Math.max(this.x(to) - left, 1.5);
    fillBox(this.pen, fill, left, this.top, widthPx, this.bottom - this.top);
    if (this.pen.measureText(name).width + 8 < widthPx) this.#middleLabel(name, left + 4, 'left', colour('on-fill'));
  }

  /** As `block`, in diagonal lines. */
  hatch(from, to, stroke) {
    const { pen, top, bottom } = this, [left, right, slantPx] = [this.x(from), this.x(to), bottom - top];
    styled(pen, {}, () => {
      pen.rect(left, top, right - left, slantPx);
      pen.clip();
      for (let x = left - slantPx; x < right; x += 7) strokeLine(pen, [[x, bottom], [x + slantPx, top]], stroke);
    });
  }

  sideLabel(text, fill) { this.#middleLabel(text, LEFT_PX - 6, 'right', fill); }

  #middleLabel(text, x, align, fill) { label(this.pen, text, x, (this.top + this.bottom) / 2 + 0.5, align, fill); }

  #upright(t, stroke) { strokeLine(this.pen, [[this.x(t), this.top], [this.x(t), this.bottom]], stroke); }

  #title({ title, value = '' }) {
    const y = this.top - TITLE_PX / 2;
    styled(this.pen, { font: '600 12px system-ui, sans-serif' },
      () => label(this.pen, title, LEFT_PX, y, 'left', colour('ink')));
    label(this.pen, value, this.right, y, 'right');
  }

  #axisTimes() {
    const pxPerS = (this.right - LEFT_PX) / (this.to - this.from), times = [];
    const stepS = TIME_STEPS_S.find(step => step * pxPerS >= LEAST_TIME_STEP_PX) ?? this.to - this.from;
    for (let count = Math.ceil(this.from / stepS); count * stepS <= this.to; count++) {
      times.push({ t: count * stepS, text: clock(count * stepS, stepS < 1 ? 1 : 0, this.to) });
    }
    return times;
  }
}
