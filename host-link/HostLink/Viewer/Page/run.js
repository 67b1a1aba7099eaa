// All that the page knows of a run. A report adds its messages at once; the dashboard adds them as they come.

/** Rows in order of their time `t`, in seconds. */
class Series {
  rows = [];

  get last() { return this.rows.at(-1); }

  /** The usual time between rows. A long log is thinned, so it need not be a tick. */
  get step() {
    const recent = this.rows.slice(-22);
    const steps = recent.slice(1).map((row, index) => row.t - recent[index].t).sort((a, b) => a - b);
    return Math.max(steps[steps.length >> 1] ?? 0, 0.1);
  }

  /** How many rows there are up to and at a time. */
  countTo(t) {
    let [low, high] = [0, this.rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle].t <= t + 1e-6) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(t) { return this.rows[this.countTo(t) - 1]; }

  /** As `at`, but nothing within a gap. */
  near(t) {
    const row = this.at(t);
    return row && t - row.t <= 3 * this.step ? row : undefined;
  }

  between(from, to) { return this.rows.slice(this.countTo(from - 1e-3), this.countTo(to)); }

  /** Keeps the row that still holds at that time. */
  forgetBefore(t) { this.rows.splice(0, this.countTo(t) - 1); }
}

class Run {
  ticks = new Series();
  truths = new Series();
  pictures = new Series();
  settings = new Series();
  events = new Series();

  get start() { return Math.min(this.ticks.rows[0]?.t ?? Infinity, this.truths.rows[0]?.t ?? Infinity); }

  get end() { return Math.max(this.ticks.last?.t ?? 0, this.truths.last?.t ?? 0); }

  add({ topic, t, data }) {
    switch (topic) {
      case '/telemetry': return this.ticks.rows.push(this.#tick(t, data));
      case '/truth': return this.truths.rows.push({ t, ...data });
      case '/camera': return this.pictures.rows.push({ t, yuyv: data.data });
      case '/snapshot': return this.pictures.rows.push({ t, yuyv: data.data, isSnapshot: true });
      case '/motion': return this.pictures.last.motion = data;
      case '/settings': return this.settings.rows.push({ t, values: data });
      case '/events': return this.events.rows.push({ t, text: data.text });
      case '/tables': case '/about': case '/scene': case '/outcome': return this[topic.slice(1)] = data;
    }
  }

  setting(name, t) {
    return this.settings.at(t)?.values[name] ?? this.tables.settings.find(setting => setting.name === name)?.default;
  }

  /** The camera's focal length, in pixels. */
  focalPx(t) { return FRAME_PX / 2 / Math.tan(radians(this.setting('camera.view_deg', t)) / 2); }

  #tick(t, values) {
    const tick = { t };
    this.tables.fields.forEach((field, index) => tick[field.name] = values[index] / field.divisor);
    // Arming moves the origin of the robot's own frame, so places before and after it do not belong together.
    const before = this.ticks.last;
    const rearmed = tick.orders & ARMED || (tick.armed_by && !before?.armed_by);
    tick.armedAt = rearmed || !before ? t : before.armedAt;
    return tick;
  }
}

const FRAME_PX = 96;
const ARMED = 1;
const radians = degrees => degrees * Math.PI / 180;
