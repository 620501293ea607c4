// Draws a row's values, with what sets them apart from another row's marked.

const FIRST_CHARACTERS = 300;

/**
 * @param {string} text
 * @param {string} [other] The text to compare with, if there is any.
 * @returns {HTMLElement}
 */
function drawValue(text, other, whole = false) {
  if (!text) return other ? element('span', 'blank', 'empty') : element('span');

  const cut = !whole && text.length > FIRST_CHARACTERS;
  const start = (/** @type {string} */ all) => cut ? all.slice(0, FIRST_CHARACTERS).replace(/[\ud800-\udbff]$/, '') : all;
  const value = element('span', '', isolated(...(other ? highlight(start(text), start(other)) : [start(text)])));
  if (cut) {
    const differsLater = other && text.slice(FIRST_CHARACTERS) !== other.slice(FIRST_CHARACTERS);
    const showAll = button('link', 'Show all', () => value.replaceWith(drawValue(text, other, true)));
    value.append(differsLater ? element('mark', '', '…') : '…', ' ', showAll);
  }
  return value;
}

/**
 * @param {Head} row
 * @param {Head} other
 * @param {Column} column
 */
function drawCell(row, other, column) {
  const text = row.cells?.[column.index] ?? '';
  if (text && !valueIn(row, column)) {
    return Object.assign(element('span', 'blank', drawValue(text)), { title: 'Taken for no value' });
  }

  const theirs = column.telling && column.paired ? valueIn(other, column) : undefined;
  return row.mayBeStored && !text && theirs ? element('span', 'blank', 'not stored') : drawValue(text, theirs);
}

/**
 * @param {Head} row
 * @param {Head} other
 * @param {Column[]} columns
 */
function drawFields(row, other, columns) {
  if (!row.cells) return withRole('cell', element('div', 'absent', 'The text of this row is not in the report.'));

  return element('div', 'fields', ...columns.map(column => {
    const field = element('div', 'field', drawCell(row, other, column));
    field.setAttribute('aria-description', column.name);
    return withRole('cell', field);
  }));
}
