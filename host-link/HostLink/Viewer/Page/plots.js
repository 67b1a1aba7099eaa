// Bearing, resemblance, range and mode on one time axis.

const GUTTER_PX = 92;
const AXIS_PX = 18;
const TIME_STEPS_S = [0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400];

class PlotView {
  constructor(run, from, to) {
    Object.assign(this, { run, from, to: Math.max(to, from + 0.1) }, freshCanvas(byId('plots')));
    this.ticks = run.ticks.between(from, to);
    this.truths = run.truths.between(from, to);
    this.gapS = 3 * Math.max(run.ticks.step, run.truths.step);
  }

  x = t => GUTTER_PX + (t - this.from) / (this.to - this.from) * (this.width - GUTTER_PX - 14);

  timeAt(x) { return this.from + (x - GUTTER_PX) / (this.x(this.to) - GUTTER_PX) * (this.to - this.from); }

  draw(t) {
    const bottom = this.height - AXIS_PX;
    for (const spell of stretches(this.truths, truth => truth.hidden, this.#apart)) {
      this.#block(spell, 0, bottom, colour('covered'));
    }
    this.#timeAxis(bottom);
    this.#bearing(8, 0.42 * bottom);
    this.#resemblance(0.49 * bottom, 0.66 * bottom, t);
    this.#range(0.73 * bottom, 0.88 * bottom);
    this.#modes(0.93 * bottom, bottom);
    strokeLine(this.pen, [[this.x(t), 0], [this.x(t), bottom]], colour('ink'));
    return this;
  }

  #apart = (before, row) => row.t - before.t > this.gapS;

  #block(rows, top, bottom, fill) {
    const [left, right] = [this.x(rows[0].t), this.x(Math.min(rows.at(-1).t + this.gapS / 3, this.to))];
    styled(this.pen, { fillStyle: fill }, () => this.pen.fillRect(left, top, Math.max(right - left, 2), bottom - top));
  }

  #timeAxis(bottom) {
    const stepS = TIME_STEPS_S.find(step => this.x(this.from + step) - GUTTER_PX >= 70) ?? this.to - this.from;
    for (let count = Math.ceil(this.from / stepS); count * stepS <= this.to; count++) {
      const x = this.x(count * stepS);
      strokeLine(this.pen, [[x, 0], [x, bottom]], colour('line'));
      label(this.pen, clock(count * stepS, stepS < 1 ? 1 : 0, this.to), x, bottom + 11, 'center');
    }
  }

  /** Draws a plot's name and levels, and gives the height of a value in it. */
  #axis(name, top, bottom, levels, unit = '') {
    const [low, high] = [levels[0], levels.at(-1)];
    const y = value => bottom - (Math.min(Math.max(value, low), high) - low) / (high - low) * (bottom - top);
    label(this.pen, name, 0, (top + bottom) / 2, 'left', colour('ink'));
    for (const level of levels) {
      strokeLine(this.pen, [[GUTTER_PX, y(level)], [this.x(this.to), y(level)]], colour('line'));
      label(this.pen, `${level}${unit}`, GUTTER_PX - 6, y(level), 'right');
    }
    return y;
  }

  #curves(runs, key, y, name) {
    const stroke = colour(name);
    for (const rows of runs) {
      strokeLine(this.pen, rows.map(row => [this.x(row.t), y(row[key])]), stroke, { lineWidth: 1.75 });
    }
  }

  #bearing(top, bottom) {
    const wraps = (before, row) => this.#apart(before, row) || Math.abs(row.bearing_deg - before.bearing_deg) > 180;
    const [truths, estimates] =
      [stretches(this.truths, () => true, wraps), stretches(this.ticks, tick => tick.has_target, wraps)];
    const widest = [...truths, ...estimates].flat().reduce((most, row) => Math.max(most, Math.abs(row.bearing_deg)), 0);
    const limit = [40, 60, 90, 120].find(degrees => widest <= degrees) ?? 180;
    const y = this.#axis('Bearing', top, bottom, [-limit, -limit / 2, 0, limit / 2, limit], '°');
    for (const rows of estimates) {
      const edge = side => rows.map(tick => [this.x(tick.t), y(tick.bearing_deg + 2 * side * tick.bearing_sd_deg)]);
      fillShape(this.pen, [...edge(1), ...edge(-1).reverse()], colour('estimate'), 0.18);
    }
    this.#curves(truths, 'bearing_deg', y, 'truth');
    this.#curves(estimates, 'bearing_deg', y, 'estimate');
  }

  #resemblance(top, bottom, t) {
    const y = this.#axis('λ', top, bottom, [0, 1]);
    for (const threshold of ['th1', 'th2']) {
      const level = y(this.run.setting(`hap.${threshold}_percent`, t) / 100);
      strokeLine(
        this.pen, [[GUTTER_PX, level], [this.x(this.to), level]], colour('faint'), { dash: [2, 4], globalAlpha: 0.6 });
      label(this.pen, threshold, GUTTER_PX - 20, level, 'right');
    }
    this.#curves(stretches(this.ticks, () => true, this.#apart), 'resemblance', y, 'estimate');
    const motion = colour('motion');
    for (const tick of this.ticks) {
      if (tick.motion_response > 0) strokeLine(this.pen, [[this.x(tick.t), top - 5]], motion, { lineWidth: 5 });
    }
  }

  #range(top, bottom) {
    const estimates = stretches(this.ticks, tick => tick.has_target, this.#apart);
    const furthest =
      (this.truths.length ? this.truths : estimates.flat()).reduce((most, row) => Math.max(most, row.range_m), 1);
    const y = this.#axis('Range', top, bottom, [0, Math.ceil(furthest)], ' m');
    this.#curves(stretches(this.truths, () => true, this.#apart), 'range_m', y, 'truth');
    this.#curves(estimates, 'range_m', y, 'estimate');
  }

  #modes(top, bottom) {
    label(this.pen, 'Mode', 0, (top + bottom) / 2, 'left', colour('ink'));
    const fills = this.run.tables.modes.map((_, mode) => colour(`mode-${mode}`));
    for (const rows of stretches(this.ticks, () => true, (before, tick) => this.#apart(before, tick) || before.mode !== tick.mode)) {
      this.#block(rows, top, bottom, fills[rows[0].mode]);
      const name = this.run.tables.modes[rows[0].mode] ?? '', left = this.x(rows[0].t);
      const fits = this.pen.measureText(name).width + 8 < this.x(rows.at(-1).t) - left;
      if (fits) label(this.pen, name, left + 5, (top + bottom) / 2, 'left', '#10151d');
    }
  }
}
