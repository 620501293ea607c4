// The controls with which the reader decides about one row.

class Choices {
  node = element('div', 'decide');
  #row;
  #decisions;
  #same;
  #different;
  #keep;
  #leader = element('select', 'leader');

  /**
   * @param {Row} row
   * @param {Decisions} decisions
   * @param {() => void} onDecide
   */
  constructor(row, decisions, onDecide) {
    this.#row = row;
    this.#decisions = decisions;
    this.#same = this.#button('same', 'Same', () => decisions.answer(row, true), onDecide);
    this.#different = this.#button('different', 'Not the same', () => decisions.answer(row, false), onDecide);
    this.#keep = this.#button('keep', 'Keep this one', () => decisions.toggleKeep(row), onDecide);
    this.#leader.setAttribute('aria-label', `Split ${row.id} off with another row`);
    this.#leader.addEventListener('change', () => {
      decisions.leaveWith(row, this.#leader.value ? report.rows[Number(this.#leader.value)] : undefined);
      onDecide();
    });

    const isInGroup = !report.isJoin && !row.group.isNearMiss;
    this.node.append(...(isInGroup ? [this.#leader, this.#keep] : []), this.#same, this.#different);
  }

  /** @param {Row[]} leaders Those of the row's group. */
  show(leaders) {
    const mark = this.#decisions.marks.get(this.#row);
    this.#same.setAttribute('aria-pressed', `${mark?.same === true}`);
    this.#different.setAttribute('aria-pressed', `${mark?.same === false}`);
    this.#keep.setAttribute('aria-pressed', `${mark?.keep === true}`);
    this.#keep.disabled = this.#decisions.isAlone(this.#row);

    const others = leaders.filter(leader => leader !== this.#row);
    const options = others.map(leader => new Option(`Same as ${leader.id}`, `${leader.index}`));
    this.#leader.replaceChildren(new Option(mark?.leader === undefined ? 'Split off with…' : 'On its own', ''), ...options);
    this.#leader.value = `${mark?.leader ?? ''}`;
    this.#leader.hidden = others.length === 0;
  }

  /**
   * @param {string} className
   * @param {string} text
   * @param {() => void} decide
   * @param {() => void} onDecide
   */
  #button(className, text, decide, onDecide) {
    const node = button(className, text, () => {
      decide();
      onDecide();
    });
    node.setAttribute('aria-label', `${text}: ${this.#row.id}`);
    return node;
  }
}
