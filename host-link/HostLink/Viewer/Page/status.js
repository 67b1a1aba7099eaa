// The bar beside Stop. It shows what the robot last reported, and never what a command should have done.

import { connection } from './connection.js';
import { byId, setText } from './dom.js';
import { clock, percent, volts } from './format.js';
import { clearNotice } from './notice.js';
import { showWarnings } from './panels.js';
import { run } from './run.js';
import { batteryMv, linkLoss, warningsAt } from './warnings.js';

const HEADLINES = { armed: 'ARMED', disarmed: 'DISARMED', unknown: 'UNKNOWN' };
const ARMED_BY = ['', 'by the host', 'by its button'];
const STOP_REASONS = {
  'boot': 'not armed since it started',
  'asked': 'stopped on request',
  'link lost': 'stopped when the link dropped',
  'stale camera': 'stopped: no frames from the camera',
  'low battery': 'stopped: the battery was low',
  'stall': 'stopped: a wheel was blocked',
  'fault': 'stopped: a fault in the firmware',
};

/** armed, disarmed or unknown. */
export function robotState() {
  if (!connection.isLive || !run.ticks.last) return 'unknown';
  return run.ticks.last.armed_by ? 'armed' : 'disarmed';
}

export const isDrivenByHand = () => robotState() === 'armed' && run.nameOf('mode', run.ticks.last) === 'manual';

export function showStatus() {
  const state = robotState(), isKnown = state !== 'unknown';
  // A notice from before a change, such as "the link was down", may no longer hold.
  if (document.body.dataset.state !== state) clearNotice();
  document.body.dataset.state = state;
  setText(byId('state'), HEADLINES[state]);
  setText(byId('state-detail'), isKnown ? describeTick(run.ticks.last) : describeSilence(run.ticks.last));
  setText(byId('battery'), isKnown ? volts(batteryMv(run.end)) : '–');
  setText(byId('link'), isKnown ? percent(1 - linkLoss(run.end)) : '–');
  showWarnings(isKnown ? warningsAt(run.end) : []);
  document.title = `${HEADLINES[state]} · ${run.about?.title ?? ''} · BioTrack`;
}

function describeTick(tick) {
  const reason = run.nameOf('stop_reason', tick);
  if (!tick.armed_by) return STOP_REASONS[reason] ?? reason;
  return `${ARMED_BY[tick.armed_by]} · ${tick.stop_reason ? `paused: ${reason}` : run.nameOf('mode', tick)}`;
}

function describeSilence(tick) {
  if (!connection.hasEverOpened) return 'Not connected: open the whole address that biotrack printed.';
  const ageS = connection.reportAgeS;
  const cause = !connection.isOpen ? 'biotrack has gone.'
    : Number.isFinite(ageS) ? `No report for ${clock(ageS, 0)}.` : 'No report yet.';
  if (!tick) return cause;
  const warning = ARMED_BY[tick.armed_by] === 'by its button' ? ', and may still be moving' : '';
  return `${cause} It was last ${tick.armed_by ? `armed ${ARMED_BY[tick.armed_by]}${warning}` : 'disarmed'}.`;
}
