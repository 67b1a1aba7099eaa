// Changing settings. What is typed or loaded is a draft, and reaches the robot only on Enter or Apply.
// A field that holds no draft shows what the robot reported.

import { connection } from './connection.js';
import { byId, element, setText } from './dom.js';
import { counted } from './format.js';
import { toBase64 } from './frame.js';
import { showIfRefused, showNotice } from './notice.js';
import { run } from './run.js';
import { settingRows, showSettings } from './settings-table.js';

/** Each holds text by the name of a setting. */
const [drafts, sending, problems] = [new Map(), new Map(), new Map()];
const editors = new Map();

const reported = () => run.settingsAt(Infinity);

function addEditor({ setting, valueCell, defaultCell }) {
  const { name } = setting;
  // A field of the type number would change under the mouse wheel and the arrow keys.
  const input = element('input', {
    type: 'text', name, ariaLabel: name, autocomplete: 'off', inputMode: setting.min < 0 ? 'text' : 'numeric',
    enterKeyHint: 'send',
    oninput: () => propose({ [name]: input.value }),
    onkeydown: event => { if (event.key === 'Enter') apply([name]); },
  });
  const remark = element('small');
  // Tab goes from value to value.
  const reset = element('button', {
    className: 'reset', tabIndex: -1, title: 'Propose the default', ariaLabel: `Propose the default of ${name}`,
    onclick: () => propose({ [name]: setting.default }),
  }, '↺');
  valueCell.append(input, remark);
  defaultCell.append(reset);
  editors.set(name, { input, remark });
}

function propose(values) {
  for (const [name, value] of Object.entries(values)) {
    problems.delete(name);
    if (`${value}` === (sending.get(name) ?? `${reported()[name]}`)) drafts.delete(name);
    else drafts.set(name, `${value}`);
  }
  showEditor();
}

function discard() {
  drafts.clear();
  problems.clear();
  showEditor();
}

function isInRange(name, text) {
  const { min, max } = settingRows.get(name).setting;
  return /^\s*[+-]?\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max;
}

/** Sends all of these drafts or none. */
async function apply(names) {
  const changes = names.filter(name => drafts.has(name)).map(name => [name, drafts.get(name)]);
  const wrong = changes.filter(([name, text]) => !isInRange(name, text));
  for (const [name, text] of wrong) {
    drafts.delete(name);
    problems.set(name, `Not set: “${text}” is not a whole number in the range.`);
  }
  if (wrong.length || !changes.length) return showEditor();

  for (const [name, text] of changes) {
    drafts.delete(name);
    sending.set(name, text);
  }
  showEditor();
  // What is typed next must replace the value, and not lengthen it.
  if (document.activeElement.matches('#settings input')) document.activeElement.select();
  const answer = await connection.ask('set_all', { values: Object.fromEntries(changes) });
  for (const [name, text] of changes) {
    if (sending.get(name) === text) sending.delete(name);
    if (answer.refused) problems.set(name, `The robot did not confirm ${text}.`);
  }
  showNotice(answer);
  showEditor();
}

async function loadFile() {
  const [file] = byId('settings-file').files, limit = run.tables.largest_settings_file_bytes;
  if (!file) return;
  const bytes = file.size <= limit && new Uint8Array(await file.arrayBuffer());
  byId('settings-file').value = '';
  if (!bytes) return showNotice({ refused: true, text: `${file.name}: is over the limit of ${limit / 1024} KB.` });
  const answer = await connection.ask('read_settings', { name: file.name, data: toBase64(bytes) });
  if (answer.refused) return showNotice(answer);
  const known = Object.entries(answer.values).filter(([name]) => name in reported());
  const unknown = Object.keys(answer.values).length - known.length;
  discard();
  propose(Object.fromEntries(known));
  showNotice({
    text: `${file.name}: ${drafts.size ? `${counted(drafts.size, 'change')} to apply` : 'the robot has these values'}.`
      + (unknown ? ` Left out: ${counted(unknown, 'setting')} that its firmware lacks.` : ''),
  });
}

async function saveFile() {
  const answer = await connection.ask('write_settings');
  if (answer.refused) return showIfRefused(answer);
  element('a', { href: `data:application/toml,${encodeURIComponent(answer.file)}`, download: 'settings.toml' }).click();
}

export function wireEditor() {
  for (const row of settingRows.values()) addEditor(row);
  byId('apply').onclick = () => apply([...drafts.keys()]);
  byId('discard').onclick = discard;
  byId('load').onclick = () => byId('settings-file').click();
  byId('settings-file').onchange = loadFile;
  byId('download').onclick = saveFile;
  byId('save').onclick = async () => showNotice(await connection.ask('save'));
  window.addEventListener('keydown', event => { if (event.key === 'Escape') discard(); });
}

export function showEditor() {
  const values = reported(), isUnsettled = name => drafts.has(name) || sending.has(name) || problems.has(name);
  // A draft is never hidden, so Apply sends nothing unseen. Nor does the field that is being typed in vanish.
  showSettings(values, name => isUnsettled(name) || editors.get(name).input === document.activeElement);
  for (const [name, { input, remark }] of editors) {
    const text = drafts.get(name) ?? sending.get(name) ?? `${values[name]}`, { classList } = settingRows.get(name).row;
    if (input.value !== text) {
      input.value = text;
      if (input === document.activeElement) input.select();
    }
    const isDraft = classList.toggle('draft', drafts.has(name) || sending.has(name));
    classList.toggle('problem', problems.has(name));
    setText(remark, problems.get(name) ?? (isDraft ? `robot has ${values[name]}` : ''));
  }
  byId('apply').disabled = !drafts.size || !connection.isLive;
  byId('discard').disabled = !drafts.size;
  // It would store the robot's values, while the page shows others.
  byId('save').disabled = drafts.size > 0 || !connection.isLive;
  byId('editor-tools').classList.toggle('draft', drafts.size > 0);
  setText(byId('drafts'), drafts.size ? `${counted(drafts.size, 'change')} not sent` : 'Enter sends a value');
}
