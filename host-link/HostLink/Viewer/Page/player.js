// Moves through the time of a log.

import { clamp } from './geometry.js';
import { run } from './run.js';

export class Player {
  t = run.start;
  #speed = 1;
  #onChange;
  #frameRequest;

  /** Where playing began. Time counts from there, so that none is lost while the page draws. */
  #anchor = null;

  constructor(onChange) { this.#onChange = onChange; }

  get isPlaying() { return this.#anchor !== null; }

  /** The time of the tick on show. Between two ticks that is the earlier one. */
  get tickTime() { return run.moments.near(this.t)?.t ?? this.t; }

  set speed(speed) {
    this.#speed = speed;
    this.seek(this.t);
  }

  seek(t) {
    this.t = clamp(t, run.start, run.end);
    if (this.isPlaying) this.#anchor = { t: this.t, ms: performance.now() };
    this.#onChange();
  }

  /** Pauses there. */
  jump(t) {
    this.#anchor = null;
    this.seek(t);
  }

  step(ticks) {
    const { rows } = run.moments;
    this.jump(rows[clamp(run.moments.countTo(this.t) - 1 + ticks, 0, rows.length - 1)].t);
  }

  toggle() {
    if (this.isPlaying) return this.jump(this.t);
    this.#anchor = {};
    this.seek(this.t < run.end ? this.t : run.start);
    cancelAnimationFrame(this.#frameRequest);
    this.#advance();
  }

  #advance = () => {
    if (!this.isPlaying) return;
    const shown = this.tickTime;
    this.t = this.#anchor.t + this.#speed * (performance.now() - this.#anchor.ms) / 1000;
    if (this.t >= run.end) return this.jump(run.end);
    if (this.tickTime !== shown) this.#onChange();
    this.#frameRequest = requestAnimationFrame(this.#advance);
  };
}
