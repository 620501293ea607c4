// Builds the page's elements. Cell text only ever becomes text nodes.

/** @typedef {Node | string} Child */

/** @param {string} id */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const inputById = id => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} id */
const buttonById = id => /** @type {HTMLButtonElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {Child[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * Users' text, set apart so that it cannot turn what stands around it right to left.
 * @param {Child[]} children
 */
const isolated = (...children) => element('bdi', '', ...children);

/**
 * @param {string} className
 * @param {string} text
 * @param {() => void} onClick
 */
function button(className, text, onClick) {
  const node = element('button', className, text);
  node.type = 'button';
  node.addEventListener('click', onClick);
  return node;
}

/**
 * @param {string} role
 * @param {HTMLElement} node
 */
function withRole(role, node) {
  node.setAttribute('role', role);
  return node;
}

/** @param {number} value */
const number = value => value.toLocaleString('en-US');

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;
