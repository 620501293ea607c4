// What the reader has decided. Each group falls into parts: the rows that stay with its head,
// and any that leave, alone or together.

/**
 * @typedef {object} Mark
 * @property {boolean} same Whether the row stays with the head.
 * @property {number} [leader] For a row that leaves with another, the index of that one.
 * @property {boolean} [keep] Whether it is to be the keeper of its part.
 */

class Decisions {
  /** @type {Map<Row, Mark>} */
  marks = new Map();
  unsaved = false;
  #key = `signfull-decisions-${report.key}`;

  // Marks outlive a reload where the browser allows storage. Only positions are stored, no text.
  constructor() {
    try {
      const stored = JSON.parse(localStorage.getItem(this.#key) ?? '[]');
      for (const [index, mark] of stored) this.marks.set(report.rows[index], mark);
    } catch { /* Storage is turned off. */ }
  }

  /**
   * The row that stands for this one's part.
   * @param {Row} row
   * @returns {Head}
   */
  partOf(row) {
    const mark = this.marks.get(row);
    return !mark || mark.same ? row.group.head : report.rows[mark.leader ?? row.index];
  }

  /**
   * The first row of each part that has left.
   * @param {Group} group
   */
  leaders(group) {
    return group.rows.filter(row => this.partOf(row) === row);
  }

  /**
   * The row chosen to be kept in a part, if any.
   * @param {Group} group
   * @param {Head} part
   */
  keeperOf(group, part) {
    return group.rows.find(row => this.marks.get(row)?.keep && this.partOf(row) === part);
  }

  /** @param {Row} row */
  isAlone(row) {
    return this.partOf(row) === row && this.#followers(row).length === 0;
  }

  /**
   * Giving the same answer again takes it back.
   * @param {Row} row
   * @param {boolean} same
   */
  answer(row, same) {
    this.#replace(row, this.marks.get(row)?.same === same ? undefined : { same });
  }

  /**
   * @param {Row} row
   * @param {Row} [leader] The row to leave with; none to leave alone.
   */
  leaveWith(row, leader) {
    const followers = leader ? this.#followers(row) : [];
    for (const follower of followers) this.marks.set(follower, { same: false, leader: leader?.index });
    this.#replace(row, { same: false, leader: leader?.index });
  }

  /** @param {Row} row */
  toggleKeep(row) {
    const before = this.keeperOf(row.group, this.partOf(row));
    if (before) this.#setKeep(before, false);
    if (before !== row) this.#setKeep(row, true);
    this.#store();
  }

  /**
   * @param {Row} row
   * @param {boolean} keep
   */
  #setKeep(row, keep) {
    this.marks.set(row, { same: true, ...this.marks.get(row), keep });
  }

  /** @param {Row} leader */
  #followers(leader) {
    return leader.group.rows.filter(row => this.marks.get(row)?.leader === leader.index);
  }

  /**
   * @param {Row} row
   * @param {Mark} [mark]
   */
  #replace(row, mark) {
    // The rows that left with this one stay together.
    const followers = this.#followers(row);
    for (const [at, follower] of followers.entries()) {
      const leader = at === 0 ? undefined : followers[0].index;
      this.marks.set(follower, { ...this.marks.get(follower), same: false, leader });
    }
    if (mark) this.marks.set(row, mark);
    else this.marks.delete(row);

    for (const other of row.group.rows) {
      if (this.marks.get(other)?.keep && this.isAlone(other)) this.#setKeep(other, false);
    }
    this.#store();
  }

  #store() {
    this.unsaved = this.marks.size > 0;
    try {
      localStorage.setItem(this.#key, JSON.stringify(Array.from(this.marks, ([row, mark]) => [row.index, mark])));
    } catch { /* Storage is turned off, or full. */ }
  }
}
