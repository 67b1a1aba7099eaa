// Which part of the floor the map shows.

import { extent } from './geometry.js';

/** The map never zooms in on less. */
const LEAST_SPAN_M = 2.2;

/** What must be seen stays this many pixels from the edge, so that its mark is whole. */
const EDGE_PX = 16;

/** A new view has this much room to spare, and lasts until it is this many times too wide. So the map rests. */
const SPARE = 1.3;
const TOO_WIDE = 2;

export class MapViewport {
  pxPerM = 0;
  #centre = [0, 0];
  #size = [0, 0];

  toPx = ({ x_m, y_m }) => [
    this.#size[0] / 2 + (x_m - this.#centre[0]) * this.pxPerM,
    this.#size[1] / 2 - (y_m - this.#centre[1]) * this.pxPerM,
  ];

  /** Shows all of some places, as large as the canvas allows. */
  fit(places, size, spare = 1) {
    const spans = ['x_m', 'y_m'].map(key => extent(places.map(place => place[key])));
    this.#size = size;
    this.#centre = spans.map(([low, high]) => (low + high) / 2);
    this.pxPerM = Math.min(...spans.map(([low, high], axis) =>
      Math.max(size[axis] - 2 * EDGE_PX, 1) / Math.max(spare * (high - low), LEAST_SPAN_M)));
  }

  /** Keeps some places in view, and moves only when it has to. */
  follow(places, size) {
    const fresh = new MapViewport();
    fresh.fit(places, size, SPARE);
    this.#size = size;
    const isInView = place => this.toPx(place).every((px, axis) => px >= EDGE_PX && px <= size[axis] - EDGE_PX);
    if (TOO_WIDE * this.pxPerM < fresh.pxPerM || !places.every(isInView)) this.fit(places, size, SPARE);
  }
}
