// Draws one group: its head, then the other rows from the least certain up.

const FIRST_ROWS = 8, MORE_ROWS = 100;

/**
 * @typedef {object} Found A group as the filters leave it.
 * @property {Group} group
 * @property {Row[]} rows The rows to list.
 * @property {number} released How many the slider has let go.
 * @property {number} lowest The score by which groups are ordered.
 */

/**
 * @param {string} className
 * @param {Head} row
 * @param {HTMLElement} score
 * @param {HTMLElement[]} rest
 */
function drawRow(className, row, score, ...rest) {
  const id = Object.assign(element('div', 'id', isolated(row.id)), { title: row.id });
  return withRole('row', element('div', `row ${className}`, withRole('cell', score), withRole('rowheader', id), ...rest));
}

class GroupCard {
  node = element('section', 'group card');
  #found;
  #columns;
  #decisions;
  #onDecide;
  #label = element('div', 'score');
  #head;
  #table;
  #rest = element('div', 'rest');

  /** @type {{ row: Row, node: HTMLElement, choices: Choices }[]} */
  #drawn = [];

  /**
   * @param {Found} found
   * @param {Column[]} columns
   * @param {Decisions} decisions
   * @param {() => void} onDecide
   */
  constructor(found, columns, decisions, onDecide) {
    const { group: { head }, rows } = found;
    this.#found = found;
    this.#columns = columns;
    this.#decisions = decisions;
    this.#onDecide = onDecide;
    this.#head = drawRow('keeper', head, this.#label, drawFields(head, rows[0], columns));
    this.#table = withRole('table', element('div', '', this.#head));
    this.#table.setAttribute('aria-label', `Row ${head.id} and those compared with it`);
    this.node.append(this.#table, this.#rest);
    this.#drawMore(rows.length <= FIRST_ROWS + 2 ? rows.length : FIRST_ROWS);
  }

  /** @param {number} count */
  #drawMore(count) {
    const { rows, released } = this.#found;
    const added = rows.slice(this.#drawn.length, this.#drawn.length + count).map(row => this.#drawPair(row));
    this.#drawn.push(...added);
    this.#table.append(...added.map(({ node }) => node));
    this.#showDecisions();

    const left = rows.length - this.#drawn.length;
    const text = left > MORE_ROWS ? `Show ${MORE_ROWS} more of ${number(left)}` : `Show ${left} more`;
    const more = button('link', text, () => focusRow(this.#drawMore(MORE_ROWS)));
    const leaving = `${counted(released, 'row')} below the stricter cut would leave this group.`;
    this.#rest.replaceChildren(left ? more : '', left && released ? ' · ' : '', released ? leaving : '');
    this.#rest.hidden = !left && !released;
    return added[0].node;
  }

  /** @param {Row} row */
  #drawPair(row) {
    const { head } = row.group;
    const choices = new Choices(row, this.#decisions, () => {
      this.#showDecisions();
      this.#onDecide();
    });
    const error = row.error ? element('small', '', `± ${row.error.toFixed(3)}`) : '';
    const details = element('div', 'opened');
    const why = element('div', 'why', ...drawMainReasons(row), this.#detailsButton(row, details));
    const score = element('div', 'score', scoreText(row.score), error);
    const fields = drawFields(row, head, this.#columns);
    const verdict = withRole('cell', element('div', 'verdict', why, choices.node));
    const node = drawRow('duplicate', row, score, fields, verdict, withRole('cell', details));

    // The head shows how it differs from the first row, or from the one last in focus.
    const compare = () => this.#head.lastChild?.replaceWith(drawFields(head, row, this.#columns));
    node.addEventListener('click', compare);
    node.addEventListener('focusin', compare);
    return { row, node, choices };
  }

  /**
   * @param {Row} row
   * @param {HTMLElement} place
   */
  #detailsButton(row, place) {
    const hidden = hiddenDifferences(row, this.#columns);
    const text = hidden ? `Details, with ${counted(hidden, 'more difference')}` : 'Details';
    const node = button('link open', text, () => open(!place.hasChildNodes()));
    const open = (/** @type {boolean} */ isOpen) => {
      place.replaceChildren(...(isOpen ? [drawDetails(row)] : []));
      node.setAttribute('aria-expanded', `${isOpen}`);
    };
    open(inputById('all-columns').checked);
    return node;
  }

  #showDecisions() {
    const { group } = this.#found, leaders = this.#decisions.leaders(group);
    for (const { row, node, choices } of this.#drawn) {
      const mark = this.#decisions.marks.get(row);
      node.classList.toggle('marked', mark?.same === false);
      node.classList.toggle('confirmed', mark?.same === true);
      choices.show(leaders);
    }

    const isReplaced = this.#decisions.keeperOf(group, group.head) !== undefined;
    const label = report.isJoin ? 'Input' : group.isNearMiss ? 'Row' : 'Keeper';
    this.#label.textContent = isReplaced ? 'Replaced' : label;
  }
}

/**
 * @param {Element | null | undefined} row
 * @param {string} className
 */
const buttonOf = (row, className) =>
  /** @type {HTMLElement | null | undefined} */ (row?.querySelector(`button.${className}`));

/** @param {Element} [row] */
const focusRow = row => buttonOf(row, 'different')?.focus();
