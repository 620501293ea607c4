// Which columns are shown, and how. Where they all fit side by side, they line up down the page. Otherwise
// each group has just the columns that it has text in: side by side if those fit, else stacked.

const REMS_A_CHARACTER = 0.53, REMS_BETWEEN = 0.875, REMS_AROUND = 15.5;

class Columns {
  #all = report.columns.map((column, index) => ({ ...column, index }));
  #shown = [];
  #sample;
  #shared;
  #room;

  constructor() {
    const stride = Math.ceil(report.groups.length / 500);
    this.#sample = report.groups.filter((_, at) => at % stride === 0).flatMap(group => [group.keeper, group.duplicates[0]]);
    const toggle = byId('all-columns');
    toggle.checked = this.#all.length <= 8;
    toggle.parentElement.hidden = this.#all.every(column => column.main);
  }

  // Returns whether the groups have to be drawn again.
  arrange() {
    const list = byId('list'), before = [this.#room, this.#shown.length];
    this.#room = list.clientWidth / parseFloat(getComputedStyle(document.documentElement).fontSize);
    this.#shown = this.#all.filter(column => column.main || byId('all-columns').checked);
    this.#shared = this.#widths(this.#shown, this.#sample);
    list.style.setProperty('--widths', this.#shared ?? '');
    list.style.setProperty('--toolbar', `${byId('toolbar').offsetHeight}px`);
    byId('headings').replaceChildren(this.#shared ? Columns.#headings(this.#shown) : '');
    return before[0] !== this.#room || before[1] !== this.#shown.length;
  }

  // Prepares a group's element for these rows, and returns the columns to draw in it.
  layOut(group, rows) {
    if (this.#shared) return this.#shown;
    const columns = this.#shown.filter(column => rows.some(row => row.cells?.[column.index]));
    const widths = this.#widths(columns, rows.slice(0, 100)) ?? this.#widths(columns, rows.slice(0, 100), 9);
    if (widths) {
      group.style.setProperty('--widths', widths);
      group.prepend(Columns.#headings(columns));
    } else {
      group.classList.add('stacked');
    }
    return columns;
  }

  // Grid tracks for the id and the columns, or null if they do not fit. Each suits nine cells in ten; text longer than `narrowest` may wrap.
  #widths(columns, rows, narrowest = 13) {
    const measure = (name, texts) => {
      const lengths = texts.filter(Boolean).map(text => text.length).sort((a, b) => a - b);
      const width = Math.min(Math.max(lengths[Math.floor(0.9 * lengths.length)] ?? 0, Math.min(name.length, 6)), 70) + 1;
      return { width, least: REMS_A_CHARACTER * Math.min(width, narrowest) };
    };
    const id = measure('Id', rows.map(row => row.id));
    const cells = columns.map(({ name, index }) => measure(name, rows.map(row => row.cells?.[index])));
    if ([id, ...cells].reduce((sum, { least }) => sum + least + REMS_BETWEEN, REMS_AROUND) > this.#room) return null;
    return `${id.least}rem ${cells.map(({ width, least }) => `minmax(${least}rem, ${width}fr)`).join(' ') || '1fr'}`;
  }

  // Screen readers get each column's name with its cell instead.
  static #headings(columns) {
    const cells = ['Similarity', 'Id', ...columns.map(column => column.name)].map(name => Object.assign(element('div', '', element('bdi', '', name)), { title: name }));
    return Object.assign(element('div', 'headings', ...cells), { ariaHidden: 'true' });
  }
}
