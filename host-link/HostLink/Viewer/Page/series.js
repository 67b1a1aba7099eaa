// Rows in order of their time `t`, in seconds.

/** Times are whole milliseconds, so anything closer is the same time. */
const SAME_TIME_S = 1e-6;

/** Rows this many usual steps apart have a gap between them. */
const GAP_STEPS = 3;

export class Series {
  rows = [];

  get last() { return this.rows.at(-1); }

  /** The usual time between rows. A long log is decimated, so it need not be a tick. */
  get stepS() {
    const recent = this.rows.slice(-22);
    const steps = recent.slice(1).map((row, index) => row.t - recent[index].t).sort((a, b) => a - b);
    return steps[steps.length >> 1] || 0.1;
  }

  get gapS() { return GAP_STEPS * Math.max(this.stepS, 0.1); }

  /** How many rows there are up to and at a time. */
  countTo(t) {
    let [low, high] = [0, this.rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle].t <= t + SAME_TIME_S) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The last row up to a time. */
  at(t) { return this.rows[this.countTo(t) - 1]; }

  /** As `at`, but nothing within a gap. */
  near(t) {
    const row = this.at(t);
    return row && t - row.t <= this.gapS ? row : undefined;
  }

  between(from, to) { return this.rows.slice(this.countTo(from - 2 * SAME_TIME_S), this.countTo(to)); }

  /** Keeps the row that still holds at that time. */
  forgetBefore(t) { this.rows.splice(0, this.countTo(t) - 1); }

  /** The wanted rows between two times, in runs that end at each gap and wherever two neighbours are `apart`. */
  runs(from, to, wanted = () => true, apart = () => false) {
    const [rows, gapS, found] = [this.between(from, to), this.gapS, []];
    rows.forEach((row, index) => {
      if (!wanted(row)) return;
      const before = rows[index - 1];
      if (!before || !wanted(before) || row.t - before.t > gapS || apart(before, row)) found.push([]);
      found.at(-1).push(row);
    });
    return found;
  }
}
