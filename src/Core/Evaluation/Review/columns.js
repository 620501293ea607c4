// Which columns stand in the list: as many of the most telling as fit side by side, in the order
// of the file. The rest are in each pair's details, so the layout is the same for any number.

const REMS_A_CHARACTER = 0.5, MOST_REMS_A_CHARACTER = 0.6, REMS_BETWEEN = 0.875, REMS_FOR_SCORE = 6;

// Longer text may wrap, and a longer id is cut short.
const MOST_UNWRAPPED = 24, MOST_ID_CHARACTERS = 10;

// Of the fullest column's.
const LEAST_FILL = 0.15;

class Columns {
  /** @type {Column[]} */
  shown = [];
  #ranked;
  #idRems;

  constructor() {
    const groups = [...report.groups, ...report.nearMisses ?? []];
    const stride = Math.ceil(groups.length / 500);
    const pairs = groups.filter((_, at) => at % stride === 0).map(group => group.rows[0]);
    const rows = pairs.flatMap(row => [row.group.head, row]);
    const reasons = pairs.flatMap(reasonsOf);

    const idLength = Math.max(...rows.map(row => row.id.length), 2);
    this.#idRems = 1.15 * REMS_A_CHARACTER * (Math.min(idLength, MOST_ID_CHARACTERS) + 1);
    const measured = report.columns.filter(column => column.telling).map(column => {
      const texts = rows.map(row => row.cells?.[column.index] ?? '').filter(Boolean);
      const bits = reasons.filter(reason => reason.source === column.runName && reason.agreement !== 'Blank')
        .reduce((sum, reason) => sum + Math.abs(reason.bits), 0);
      const filled = pairs.filter(row => Columns.#hasBoth(row, column)).length;
      return { column, bits, filled, width: Columns.#width(column.name, texts) };
    });

    // A column that few pairs can be compared in would be a stripe of blanks. Evidence ranks the others, if it is known.
    const fullest = Math.max(...measured.map(({ filled }) => filled));
    this.#ranked = measured.filter(({ filled }) => filled >= LEAST_FILL * fullest).sort((a, b) => b.bits - a.bits);
  }

  /** @returns {boolean} Whether the groups have to be drawn again. */
  arrange() {
    const list = byId('list'), before = this.shown;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    let room = list.clientWidth / rem - REMS_FOR_SCORE - this.#idRems - 2 * REMS_BETWEEN;
    const chosen = this.#ranked.filter(({ width }, rank) => {
      const needed = Columns.#least(width) + REMS_BETWEEN, fits = needed <= room || rank === 0;
      if (fits) room -= needed;
      return fits;
    }).sort((a, b) => a.column.index - b.column.index);

    this.shown = chosen.map(({ column }) => column);
    const least = (/** @type {number} */ width) => (room < 0 ? 0 : Columns.#least(width));
    const tracks = chosen.map(({ width }) => `minmax(${least(width)}rem, ${MOST_REMS_A_CHARACTER * width + 2}rem)`);
    list.style.setProperty('--widths', `${this.#idRems}rem ${tracks.join(' ')} minmax(0, 1fr)`);
    list.style.setProperty('--toolbar', `${byId('toolbar').offsetHeight}px`);
    this.#drawHeadings();
    return before.length !== this.shown.length || before.some((column, at) => column !== this.shown[at]);
  }

  // Screen readers get each column's name with its cell instead.
  #drawHeadings() {
    const names = [report.byProbability ? 'Match' : 'Similarity', 'Id', ...this.shown.map(column => column.name)];
    const cells = names.map(name => Object.assign(element('div', '', isolated(name)), { title: name }));
    byId('headings').replaceChildren(...cells);
  }

  /**
   * @param {Row} row
   * @param {Column} column
   */
  static #hasBoth(row, { index, paired }) {
    const { cells, mayBeStored } = row.group.head;
    return paired ? row.cells[index] && (mayBeStored || cells?.[index] !== '') : row.cells[index] || cells?.[index];
  }

  /**
   * The characters that suit nine cells in ten.
   * @param {string} name
   * @param {string[]} texts
   */
  static #width(name, texts) {
    const lengths = texts.map(text => text.length).sort((a, b) => a - b);
    const usual = lengths[Math.floor(0.9 * lengths.length)] ?? 0;
    return Math.min(Math.max(usual, Math.min(name.length, 10)), 70) + 1;
  }

  /** @param {number} width */
  static #least(width) {
    return REMS_A_CHARACTER * Math.min(width, MOST_UNWRAPPED);
  }
}
