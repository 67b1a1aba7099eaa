// The dashboard's WebSocket: it feeds the run, carries commands, and knows how old the robot's last report is.

import { addressOptions } from './dom.js';
import { run } from './run.js';

/** Four reports at the slowest frame rate. After that the robot's state is not known. */
const STALE_MS = 1000;

const RECONNECT_MS = 1000;
const KEPT_S = 120;

/** Sets this page's commands apart from those of other pages, whose answers it hears too. */
const PAGE_ID = crypto.randomUUID();

export const accessKey = () => addressOptions().get('key') ?? '';

class Connection {
  hasEverOpened = false;
  #socket;
  #isCaughtUp = false;
  #reportedAtMs = -Infinity;
  #listeners = [];
  #waiting = new Map();
  #commands = 0;

  get isOpen() { return this.#socket?.readyState === WebSocket.OPEN; }

  get reportAgeS() { return (performance.now() - this.#reportedAtMs) / 1000; }

  get isLive() { return this.isOpen && this.#isCaughtUp && this.reportAgeS < STALE_MS / 1000; }

  /** The listener hears every message after the run has, and the topic /closed when the socket closes. */
  listen(listener) { this.#listeners.push(listener); }

  open() {
    this.#socket = new WebSocket(`ws://${location.host}/live?key=${encodeURIComponent(accessKey())}`);
    this.#socket.onopen = () => {
      this.hasEverOpened = true;
      // The server starts by sending the last minute again.
      for (const series of run.series) series.rows = [];
    };
    this.#socket.onmessage = event => this.#receive(JSON.parse(event.data));
    this.#socket.onclose = () => {
      this.#isCaughtUp = false;
      for (const id of this.#waiting.keys()) this.#resolve({ id, refused: true, text: 'biotrack did not answer.' });
      this.#receive({ topic: '/closed' });
      setTimeout(() => this.open(), RECONNECT_MS);
    };
  }

  /** For a command whose answer does not matter. */
  send(action, details = {}) {
    if (this.isOpen) this.#socket.send(JSON.stringify({ action, ...details }));
  }

  /** Resolves to the answer: its `text`, whether it is `refused`, and what else the action gives. */
  async ask(action, details = {}) {
    if (!this.isOpen) return { refused: true, text: 'Nothing was sent: the page had no connection to biotrack.' };
    const id = `${PAGE_ID}/${this.#commands++}`;
    this.send(action, { ...details, id });
    return new Promise(resolve => this.#waiting.set(id, resolve));
  }

  #resolve(answer) {
    this.#waiting.get(answer.id)?.(answer);
    this.#waiting.delete(answer.id);
  }

  #receive(message) {
    const { topic, data } = message;
    run.add(message);
    if (topic === '/answer') this.#resolve(data);
    if (topic === '/snapshot') run.pictures.forgetBefore(Infinity);
    if (topic === '/telemetry' && this.#isCaughtUp) this.#reportedAtMs = performance.now();
    if (topic === '/caught_up') {
      this.#isCaughtUp = true;
      this.#reportedAtMs = performance.now() - 1000 * (data.report_age_s ?? Infinity);
    }
    for (const series of [run.ticks, run.settings]) series.forgetBefore(run.end - KEPT_S);
    for (const listener of this.#listeners) listener(message);
  }
}

export const connection = new Connection();
