// The table of settings. Its rows are made once, so that nothing disturbs a field while someone types in it.

import { byId, element, isPressed, setText } from './dom.js';
import { run } from './run.js';

const groupOf = setting => setting.name.split('.')[0];

/** By name, in the order of their groups. The dashboard puts an editor in each `valueCell`. */
export const settingRows = new Map();

for (const group of new Set(run.tables.settings.map(groupOf))) {
  for (const setting of run.tables.settings.filter(other => groupOf(other) === group)) {
    const valueCell = element('td', { className: 'value' });
    const defaultCell = element('td', { className: 'default' }, `${setting.default}`);
    const row = element(
      'tr', {},
      element('td', {}, element('code', {}, setting.name), element('small', {}, setting.meaning)),
      valueCell,
      element('td', { className: 'range' }, `${setting.min} to ${setting.max} ${setting.unit}`.trim()),
      defaultCell);
    row.dataset.setting = setting.name;
    byId('settings').append(row);
    settingRows.set(setting.name, { setting, row, valueCell, defaultCell });
  }
}

/**
 * Marks and filters the rows.
 * @param isPinned Says which settings stay in sight whatever is searched for.
 */
export function showSettings(values, isPinned = () => false) {
  const words = byId('search').value.toLowerCase().split(/\s+/);
  let [changed, shown] = [0, 0];
  for (const [name, { setting, row }] of settingRows) {
    const isChanged = row.classList.toggle('changed', name in values && values[name] !== setting.default);
    const isFound = words.every(word => `${name} ${setting.meaning}`.toLowerCase().includes(word));
    row.hidden = !(name in values) || !(isPinned(name) || isFound && (isChanged || !isPressed('only-changed')));
    changed += isChanged;
    shown += !row.hidden;
  }
  byId('tuning').hidden = Object.keys(values).length === 0;
  byId('no-settings').hidden = shown > 0;
  setText(byId('settings-changed'), changed ? `${changed} changed from the defaults` : 'all at their defaults');
}
