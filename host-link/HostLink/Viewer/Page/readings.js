// The numbers of one tick.

import { byId, definitions } from './dom.js';
import { percent, volts } from './format.js';
import { run } from './run.js';

const ARMED_BY = ['disarmed', 'armed by host', 'armed by button'];
const REJECTIONS = {
  'colour': 'too little of its colour',
  'second colour': 'only one of its colours',
  'shape': 'too wide or too tall',
  'position': 'not on the floor',
  'still': 'it keeps still',
  'out of reach': 'too far from the last place',
};
const NO_VALUE = '–';

export function showReadings(t) {
  const [tick, truth, team] = [run.ticks.near(t), run.truths.near(t), run.team.near(t)];
  byId('readings').replaceChildren(...definitions([
    ...tick ? tickReadings(tick) : [['Telemetry', 'none']],
    ...truth ? truthReadings(truth) : [],
    ...team?.robots.map((member, index) => [`Robot ${index + 1}, ${member.role}`, modeOf(member)]) ?? [],
  ]));
}

const modeOf = ({ mode, policy }) => run.tables.modes[mode] + (policy ? `: ${run.tables.policies[policy]}` : '');

const whyRejected = tick => REJECTIONS[run.nameOf('rejection', tick)] ?? run.nameOf('rejection', tick);
const roll = tick => `${tick.camera_roll_deg.toFixed(1)}°`;

function tickReadings(tick) {
  // A robot's own history has few fields, and older firmware lacks the newer ones.
  const reading = (name, field, inWords) => tick[field] === undefined ? [] : [[name, inWords(tick[field])]];
  const estimated = inWords => value => tick.has_estimate ? inWords(value) : NO_VALUE;
  const sigma = tick.bearing_sd_deg === undefined ? '' : ` ± ${tick.bearing_sd_deg.toFixed(1)}`;
  return [
    ...reading('Mode', 'mode', () => modeOf(tick)),
    ...reading('Motors', 'armed_by', by => tick.stop_reason ? `off: ${run.nameOf('stop_reason', tick)}` : ARMED_BY[by]),
    ...reading('Seen by', 'zone', zone =>
      tick.has_frame === 0 ? 'no frame' : zone ? run.nameOf('zone', tick) : 'nothing'),
    ...reading('Resemblance λ', 'resemblance', value => value.toFixed(2)),
    ...reading('Bearing', 'bearing_deg', estimated(value => `${value.toFixed(1)}°${sigma}`)),
    ...reading('Range', 'range_m', estimated(value => `${value.toFixed(2)} m`)),
    ...reading('Candidate rejected', 'rejection', value => value ? whyRejected(tick) : NO_VALUE),
    ...reading('ESTMD response', 'motion_response', String),
    ...reading('Horizon, roll', 'horizon_row_px', row => row ? `row ${row.toFixed(1)}, ${roll(tick)}` : NO_VALUE),
    ...reading('Wheel gain, lag', 'wheel_gain', gain =>
      gain ? `${gain.toFixed(2)}, ${tick.wheel_lag_ms} ms` : NO_VALUE),
    ...reading('Duty, left and right', 'left_duty', left => `${percent(left)}, ${percent(tick.right_duty)}`),
    ...reading('Battery', 'battery_mv', value => value ? volts(value) : NO_VALUE),
    ...reading('Tick took', 'last_tick_ms', value => value ? `${value} ms` : NO_VALUE),
  ];
}

const truthReadings = truth => [
  ['True bearing', `${truth.bearing_deg.toFixed(1)}°`],
  ['True range', `${truth.range_m.toFixed(2)} m${truth.hidden ? ', hidden' : ''}`],
];
