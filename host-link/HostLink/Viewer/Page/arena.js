// The view from above: in the arena's frame where the truth is known, and else in the robot's own.

const ROBOT_RADIUS_M = 0.07;
const TRAIL_S = 3;
const UNKNOWN_TARGET = { length_m: 0.12, width_m: 0.08 };

/** The place that lies so far ahead of a pose and so far to its left. */
function offset(pose, aheadM, leftM) {
  const [cos, sin] = [Math.cos(radians(pose.heading_deg)), Math.sin(radians(pose.heading_deg))];
  return { x_m: pose.x_m + aheadM * cos - leftM * sin, y_m: pose.y_m + aheadM * sin + leftM * cos };
}

const toward = (pose, bearingDeg, rangeM) =>
  offset(pose, rangeM * Math.cos(radians(bearingDeg)), rangeM * Math.sin(radians(bearingDeg)));

class ArenaView {
  constructor(run, t) {
    Object.assign(this, { run, t }, freshCanvas(byId('arena')));
    this.hasTruth = run.truths.rows.length > 0;
    const armedAt = run.ticks.at(t)?.armedAt;
    this.ticks = this.hasTruth ? run.ticks.rows : run.ticks.rows.filter(tick => tick.armedAt === armedAt);
    this.#fit();
  }

  draw() {
    const { run, t } = this;
    this.#floor();
    for (const body of run.scene?.bodies ?? []) if (['box', 'decoy'].includes(body.kind)) this.#body(body, body.start);
    if (this.hasTruth) {
      this.#path(run.truths.rows, truth => truth.target, colour('truth'));
      this.#path(run.truths.rows, truth => truth.robot, colour('robot'));
    } else {
      this.#path(this.ticks, tick => tick, colour('robot'));
    }

    const truth = run.truths.near(t), tick = run.ticks.near(t);
    const pose = this.hasTruth ? truth?.robot : tick;
    if (truth) this.#actors(truth);
    this.#beliefs();
    if (pose) this.#robot(pose, tick);
  }

  #poseAt(tick) { return this.hasTruth ? this.run.truths.near(tick.t)?.robot : tick; }

  #fit() {
    const half = this.run.scene?.arena_size_m / 2;
    const places = half > 0 ? [{ x_m: -half, y_m: -half }, { x_m: half, y_m: half }]
      : this.hasTruth ? this.run.truths.rows.flatMap(truth => [truth.robot, truth.target])
        : [{ x_m: 0, y_m: 0 }, ...this.ticks];
    const span = key =>
      places.reduce(([low, high], p) => [Math.min(low, p[key]), Math.max(high, p[key])], [Infinity, -Infinity]);
    const [[left, right], [bottom, top]] = [span('x_m'), span('y_m')];
    const marginM = half > 0 ? 0.03 : this.hasTruth ? 0.3 : 1.5;
    this.sideM = Math.max(right - left, top - bottom) + 2 * marginM;
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    this.pxPerM = this.width / this.sideM;
  }

  #px = ({ x_m, y_m }) =>
    [this.width / 2 + (x_m - this.centre[0]) * this.pxPerM, this.height / 2 - (y_m - this.centre[1]) * this.pxPerM];

  #floor() {
    const { pen, width, height } = this;
    const gridM = 0.5 * 2 ** Math.max(0, Math.ceil(Math.log2(this.sideM / 8))), gridPx = gridM * this.pxPerM;
    const [originX, originY] = this.#px({ x_m: 0, y_m: 0 }), line = colour('line');
    if (!(gridPx > 1)) return;
    for (let x = originX % gridPx; x < width; x += gridPx) strokeLine(pen, [[x, 0], [x, height]], line);
    for (let y = originY % gridPx; y < height; y += gridPx) strokeLine(pen, [[0, y], [width, y]], line);
    const sidePx = this.run.scene?.arena_size_m * this.pxPerM;
    if (sidePx > 0) {
      styled(pen, { strokeStyle: colour('faint'), lineWidth: 1.5 },
        () => pen.strokeRect(originX - sidePx / 2, originY - sidePx / 2, sidePx, sidePx));
    }
    label(pen, `grid ${gridM} m`, 12, height - 15);
  }

  /** The whole path faintly, and what has been driven so far in full. */
  #path(rows, placeOf, stroke) {
    const points = list => list.map(row => this.#px(placeOf(row)));
    strokeLine(this.pen, points(rows), stroke, { globalAlpha: 0.25, lineWidth: 1.5 });
    strokeLine(this.pen, points(rows.filter(row => row.t <= this.t + 1e-6)), stroke, { lineWidth: 2 });
  }

  #body(body, pose) {
    const corners = share => [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(([ahead, left]) =>
      this.#px(offset(pose, ahead * share * body.length_m / 2, left * share * body.width_m / 2)));
    fillShape(this.pen, corners(1), body.lower_colour ?? colour('truth'));
    fillShape(this.pen, corners(0.5), body.upper_colour ?? colour('truth'));
  }

  #ring(place, radiusPx, strokeStyle) {
    styled(this.pen, { strokeStyle, lineWidth: 2 }, () => {
      this.pen.arc(...this.#px(place), radiusPx, 0, 2 * Math.PI);
      this.pen.stroke();
    });
  }

  #actors(truth) {
    const ofKind = kind => this.run.scene?.bodies.filter(body => body.kind === kind) ?? [];
    ofKind('mover').forEach((body, index) => this.#body(body, truth.movers[index] ?? body.start));
    this.#body(ofKind('target')[0] ?? UNKNOWN_TARGET, truth.target);
    this.#ring(truth.target, 0.1 * this.pxPerM, colour('truth'));
  }

  /** Where it has lately put the target and the faces of boxes. */
  #beliefs() {
    const [box, estimate, focalPx] =
      [colour(this.run.scene ? 'ink' : 'box'), colour('estimate'), this.run.focalPx(this.t)];
    document.querySelector('#above .box').style.setProperty('--key', box);
    for (const tick of this.ticks.filter(({ t }) => t <= this.t + 1e-6 && t > this.t - TRAIL_S)) {
      const dot = (place, stroke, lineWidth) =>
        strokeLine(this.pen, [this.#px(place)], stroke, { lineWidth, globalAlpha: 1 - (this.t - tick.t) / TRAIL_S });
      const pose = this.#poseAt(tick);
      if (pose && tick.has_target) dot(toward(pose, tick.bearing_deg, tick.range_m), estimate, 3.5);

      const thenPose = this.#poseAt(this.run.ticks.near(tick.t - tick.frame_age_ms / 1000) ?? tick);
      for (let sector = 0; thenPose && `box${sector}_depth_m` in tick; sector++) {
        const depthM = tick[`box${sector}_depth_m`], leftPx = FRAME_PX / 2 - tick[`box${sector}_column_px`];
        if (depthM > 0) dot(offset(thenPose, depthM, depthM * leftPx / focalPx), box, 2);
      }
    }
  }

  #robot(pose, tick) {
    const { pen } = this, at = this.#px(pose), robot = colour('robot');
    const halfViewDeg = this.run.setting('camera.view_deg', this.t) / 2, reachM = 1.6;
    const fade = pen.createRadialGradient(...at, 0, ...at, reachM * this.pxPerM);
    fade.addColorStop(0, robot);
    fade.addColorStop(1, `${robot}00`);
    fillShape(
      pen, [at, ...[-1, 0, 1].map(side => this.#px(toward(pose, side * halfViewDeg, 1.1 * reachM)))], fade, 0.25);
    if (tick?.has_target) {
      const believed = toward(pose, tick.bearing_deg, tick.range_m);
      strokeLine(pen, [at, this.#px(believed)], colour('estimate'), { dash: [3, 4], lineWidth: 1.5 });
      this.#ring(believed, 5, colour('estimate'));
    }

    const radiusM = Math.max(ROBOT_RADIUS_M, 6 / this.pxPerM);
    strokeLine(pen, [at], robot, { lineWidth: 2 * radiusM * this.pxPerM });
    fillShape(pen, [0, 135, -135].map(corner => this.#px(toward(pose, corner, 0.7 * radiusM))), colour('card'));
  }
}
