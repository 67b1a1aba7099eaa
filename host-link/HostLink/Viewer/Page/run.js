// All that the page knows of a run. A report adds its messages at once; the dashboard adds them as they come.

import { byId } from './dom.js';
import { clock } from './format.js';
import { FRAME_PX } from './frame.js';
import { radians } from './geometry.js';
import { Series } from './series.js';

class Run {
  ticks = new Series();
  truths = new Series();
  team = new Series();
  pictures = new Series();
  settings = new Series();
  events = new Series();
  tracking = new Series();
  hidden = [];

  /** Times are shown in tenths of a second as long as that tells every tick from the next. */
  #decimals = 1;

  get series() { return Object.values(this).filter(member => member instanceof Series); }

  get hasTruth() { return this.truths.rows.length > 0; }

  /** What the player steps through. A controller other than the firmware has no ticks. */
  get moments() { return this.ticks.rows.length ? this.ticks : this.truths; }

  get start() { return this.moments.rows[0]?.t ?? 0; }

  get end() { return this.moments.last?.t ?? 0; }

  add(message) {
    const { topic, t, data } = message;
    switch (topic) {
      case '/telemetry': return this.ticks.rows.push(this.#tick(message));
      case '/truth': return this.truths.rows.push({ t, ...data });
      case '/team': return this.team.rows.push({ t, ...data });
      case '/camera': case '/snapshot': return this.pictures.rows.push(
        { t, yuyv: data.data, isSnapshot: topic === '/snapshot', tick: message.tick && this.#tick(message.tick) });
      case '/motion': return this.pictures.last.motion = data;
      case '/settings': return this.settings.rows.push({ t, values: data });
      case '/events': return this.events.rows.push({ t, text: data.text });
      case '/tracking': return this.tracking.rows.push({ t, ...data });
      case '/tables': case '/about': case '/scene': case '/outcome': case '/hidden': return this[topic.slice(1)] = data;
    }
  }

  /** Every setting in force at a time, by name. */
  settingsAt(t) { return (this.settings.at(t) ?? this.settings.rows[0])?.values ?? {}; }

  setting(name, t = Infinity) {
    return this.settingsAt(t)[name] ?? this.tables.settings.find(setting => setting.name === name)?.default;
  }

  field(name) { return this.tables.fields.find(field => field.name === name); }

  /** The name of a coded field's value. */
  nameOf(field, tick) { return this.field(field).names[tick[field]] ?? `${tick[field]}`; }

  /** The camera's focal length, in pixels. */
  focalPx(t) { return FRAME_PX / 2 / Math.tan(radians(this.setting('camera.view_deg', t)) / 2); }

  clock(t) { return clock(t, this.#decimals, this.end); }

  /** A field that the log lacks is undefined. */
  #tick({ t, data, annotation }) {
    const tick = { t, ...annotation };
    this.tables.fields.forEach(({ name, divisor }, index) => {
      if (data[index] !== null) tick[name] = data[index] / divisor;
    });
    if (Math.round(1000 * t) % 100) this.#decimals = 2;
    return tick;
  }
}

export const run = new Run();
for (const message of JSON.parse(byId('messages').textContent)) run.add(message);
