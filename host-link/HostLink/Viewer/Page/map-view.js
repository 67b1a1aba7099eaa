// The view from above: in the arena's frame where the truth is known, and else in the robot's odometry frame.

import { colour, fillShape, freshCanvas, label, strokeLine, styled } from './canvas.js';
import { byId } from './dom.js';
import { lensPose, placeSeenAt, knownSectors } from './free-space.js';
import { offset, toward } from './geometry.js';
import { MapViewport } from './map-viewport.js';
import { run } from './run.js';

const ROBOT_RADIUS_M = 0.07;
const ROBOT_COLOURS = 8;
const VIEW_CONE_M = 1.6;
const UNKNOWN_TARGET = { length_m: 0.12, width_m: 0.08 };

/** Estimates fade over this time. */
const TRAIL_S = 3;

/** Without the truth, the map holds this much of the latest path, beside the robot and the target. */
const FOLLOWED_S = 20;

const viewport = new MapViewport();

export const robotColourName = index => `robot-${index % ROBOT_COLOURS}`;
export const robotColour = index => colour(robotColourName(index));

export class MapView {
  constructor(t) {
    Object.assign(this, { t, tick: run.ticks.near(t) }, freshCanvas(byId('arena')));
    const path = run.ticks.at(t)?.path;
    this.isOnPath = tick => run.hasTruth || tick.path === path;
  }

  draw() {
    this.#chooseView();
    this.#floor();
    const truth = run.truths.near(this.t);
    this.#bodies(truth);
    this.#paths();
    this.#measurements();
    for (const robot of this.#robots()) this.#robot(robot);
    if (truth) this.#targets(truth);
  }

  #poseAt(tick) { return run.hasTruth ? run.truths.near(tick.t)?.robot : tick; }

  /** Each with its pose and its estimate, if it has one. */
  #robots() {
    const { tick } = this, team = run.team.near(this.t);
    if (team) return team.robots.map((member, index) => ({ ...member, index, name: `${index + 1}` }));
    const pose = run.hasTruth ? run.truths.near(this.t)?.robot : tick;
    const estimate = tick?.has_estimate && { bearing_deg: tick.bearing_deg, range_m: tick.range_m };
    return pose ? [{ pose, index: 0, ...estimate }] : [];
  }

  #chooseView() {
    const half = run.scene?.arena_size_m / 2, size = [this.width, this.height];
    if (half > 0) return viewport.fit([{ x_m: -half, y_m: -half }, { x_m: half, y_m: half }], size);
    if (run.hasTruth) return viewport.fit(run.truths.rows.flatMap(truth => [truth.robot, truth.target]), size, 1.1);
    const driven = run.ticks.between(this.t - FOLLOWED_S, this.t).filter(tick => this.isOnPath(tick) && tick.armed_by);
    const now = this.#robots().flatMap(({ pose, bearing_deg, range_m }) =>
      [pose, toward(pose, bearing_deg ?? 0, range_m ?? VIEW_CONE_M / 3)]);
    viewport.follow(now.length ? [...driven, ...now] : [run.ticks.at(this.t) ?? { x_m: 0, y_m: 0 }], size);
  }

  #floor() {
    const { pen, width, height } = this, line = colour('line');
    const gridM = 0.5 * 2 ** Math.max(0, Math.ceil(Math.log2(50 / viewport.pxPerM))), gridPx = gridM * viewport.pxPerM;
    const [originX, originY] = viewport.toPx({ x_m: 0, y_m: 0 });
    if (!(gridPx > 1)) return;
    for (let x = originX % gridPx; x < width; x += gridPx) strokeLine(pen, [[x, 0], [x, height]], line);
    for (let y = originY % gridPx; y < height; y += gridPx) strokeLine(pen, [[0, y], [width, y]], line);
    const sidePx = run.scene?.arena_size_m * viewport.pxPerM;
    if (sidePx > 0) {
      styled(pen, { strokeStyle: colour('faint'), lineWidth: 1.5 },
        () => pen.strokeRect(originX - sidePx / 2, originY - sidePx / 2, sidePx, sidePx));
    }
    label(pen, `grid ${gridM} m`, 6, height - 7);
  }

  #paths() {
    // A disarmed robot drives nowhere, whatever its odometry says.
    if (!run.hasTruth) return this.#path(run.ticks, tick => tick, robotColour(0), t => this.isOnPath(t) && t.armed_by);
    this.#path(run.truths, truth => truth.target, colour('truth'));
    run.truths.last.other_targets?.forEach((_, index) =>
      this.#path(run.truths, truth => truth.other_targets[index], colour('truth')));
    if (!run.team.last) return this.#path(run.truths, truth => truth.robot, robotColour(0));
    run.team.last.robots.forEach((_, index) =>
      this.#path(run.team, row => row.robots[index]?.pose, robotColour(index)));
  }

  /** What has been driven so far in full, and the rest faintly. */
  #path(series, placeOf, stroke, wanted = placeOf) {
    for (const [to, style] of [[Infinity, { globalAlpha: 0.2, lineWidth: 1.5 }], [this.t, { lineWidth: 2 }]]) {
      for (const rows of series.runs(-Infinity, to, wanted)) {
        strokeLine(this.pen, rows.map(row => viewport.toPx(placeOf(row))), stroke, style);
      }
    }
  }

  #bodies(truth) {
    let movers = 0;
    for (const body of run.scene?.bodies ?? []) {
      if (body.kind === 'mover') this.#body(body, truth?.movers[movers++] ?? body.start);
      else if (body.kind === 'box' || body.kind === 'decoy') this.#body(body, body.start);
    }
  }

  #targets(truth) {
    const bodies = run.scene?.bodies.filter(body => body.kind === 'target') ?? [];
    [truth.target, ...truth.other_targets].forEach((pose, index) => {
      this.#body(bodies[index] ?? UNKNOWN_TARGET, pose);
      this.#ring(pose, Math.max(0.1 * viewport.pxPerM, 7), colour('truth'));
    });
  }

  /** In its lower colour, with the upper one at its centre. An edge keeps a body of the floor's colour visible. */
  #body(body, pose) {
    const { pen } = this, isRound = (body.shape ?? 'block') !== 'block';
    for (const [scale, fillStyle] of [[1, body.lower_colour], [0.5, body.upper_colour]]) {
      const [aheadM, leftM] = [scale * body.length_m / 2, scale * body.width_m / 2];
      const corners = [[aheadM, leftM], [-aheadM, leftM], [-aheadM, -leftM], [aheadM, -leftM]];
      styled(pen, { fillStyle: fillStyle ?? colour('truth'), strokeStyle: colour('faint'), lineWidth: 0.75 }, () => {
        if (isRound) pen.arc(...viewport.toPx(pose), Math.abs(aheadM) * viewport.pxPerM, 0, 2 * Math.PI);
        else for (const corner of corners) pen.lineTo(...viewport.toPx(offset(pose, ...corner)));
        pen.closePath();
        pen.fill();
        if (scale === 1) pen.stroke();
      });
    }
  }

  #ring(place, radiusPx, strokeStyle) {
    styled(this.pen, { strokeStyle, lineWidth: 2 }, () => {
      this.pen.arc(...viewport.toPx(place), radiusPx, 0, 2 * Math.PI);
      this.pen.stroke();
    });
  }

  /** Where the robot has lately put the target and the faces of obstacles, and the floor it now finds free. */
  #measurements() {
    const [obstacle, estimate] = [colour('ink'), colour('estimate')];
    for (const tick of run.ticks.between(this.t - TRAIL_S, this.t).filter(this.isOnPath)) {
      const globalAlpha = Math.max(0, 1 - (this.t - tick.t) / TRAIL_S), pose = this.#poseAt(tick);
      const dot = (place, stroke, lineWidth) =>
        strokeLine(this.pen, [viewport.toPx(place)], stroke, { lineWidth, globalAlpha });
      if (!pose) continue;
      if (tick.has_estimate) dot(toward(pose, tick.bearing_deg, tick.range_m), estimate, 3.5);
      const lens = lensPose(tick, pose);
      for (const { column, depthM, edges } of knownSectors(tick)) {
        const wedge = [lens, ...edges.map(edge => placeSeenAt(tick, lens, edge, Math.min(depthM, VIEW_CONE_M)))];
        if (tick === this.tick) fillShape(this.pen, wedge.map(viewport.toPx), colour('free'), 0.3);
        if (Number.isFinite(depthM)) dot(placeSeenAt(tick, lens, column, depthM), obstacle, 2.5);
      }
    }
  }

  #robot({ pose, index, name, bearing_deg, range_m }) {
    const { pen } = this, at = viewport.toPx(pose), fill = robotColour(index);
    const halfViewDeg = run.setting('camera.view_deg', this.t) / 2;
    const fade = pen.createRadialGradient(...at, 0, ...at, VIEW_CONE_M * viewport.pxPerM);
    fade.addColorStop(0, fill);
    fade.addColorStop(1, `${fill}00`);
    const rim = [-1, 0, 1].map(side => viewport.toPx(toward(pose, side * halfViewDeg, 1.2 * VIEW_CONE_M)));
    fillShape(pen, [at, ...rim], fade, 0.22);
    if (range_m !== undefined) {
      const estimate = toward(pose, bearing_deg, range_m);
      strokeLine(pen, [at, viewport.toPx(estimate)], colour('estimate'), { dash: [3, 4], lineWidth: 1.5 });
      this.#ring(estimate, 5, colour('estimate'));
    }

    const radiusPx = Math.max(ROBOT_RADIUS_M * viewport.pxPerM, 7);
    const arrow = [0, 135, -135].map(corner => viewport.toPx(toward(pose, corner, 0.7 * radiusPx / viewport.pxPerM)));
    strokeLine(pen, [at], fill, { lineWidth: 2 * radiusPx });
    fillShape(pen, arrow, colour('card'));
    if (!name) return;
    const above = [at[0], at[1] - radiusPx - 7];
    styled(pen, { textAlign: 'center', strokeStyle: colour('floor'), lineWidth: 3 },
      () => pen.strokeText(name, ...above));
    label(pen, name, ...above, 'center', colour('ink'));
  }
}
