// Small helpers for the document.

export const byId = id => document.getElementById(id);
export const all = selector => [...document.querySelectorAll(selector)];

/** Text is only ever added as text, never as markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves unchanged text alone, so that a selection lasts and a screen reader does not repeat it. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** The children of a definition list. */
export const definitions = pairs =>
  pairs.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value)));

export const isPressed = id => byId(id).ariaPressed === 'true';

/** Switches are buttons, since a checkbox needs Space, which plays or stops wherever the focus is. */
export function wireSwitches(onChange) {
  for (const button of all('button[aria-pressed]')) {
    button.addEventListener('click', () => {
      button.ariaPressed = button.ariaPressed !== 'true';
      onChange();
    });
  }
}

export const isTyping = event => event.target.matches('input[type=text], input[type=search]');
export const hasModifier = event => event.ctrlKey || event.metaKey || event.altKey;

/** What follows the # of the page's address. */
export const addressOptions = () => new URLSearchParams(location.hash.slice(1));
