// Which columns are shown, and whether they fit side by side.

class Columns {
  shown = [];
  stacked = false;
  #all = report.columns.map((column, index) => ({ ...column, index }));
  #id = { name: 'Id' };

  constructor() {
    const stride = Math.ceil(report.groups.length / 500);
    const sample = report.groups.filter((_, at) => at % stride === 0).flatMap(group => [group.keeper, group.duplicates[0]]);
    // Widths are in characters: enough for nine cells in ten. Long text may wrap.
    const measure = (column, texts) => {
      const lengths = texts.filter(Boolean).map(text => text.length).sort((a, b) => a - b);
      column.width = Math.min(Math.max(lengths[Math.floor(0.9 * lengths.length)] ?? 0, Math.min(column.name.length, 8)), 50) + 1;
      column.least = Math.min(column.width, 14);
    };
    measure(this.#id, sample.map(row => row.id));
    for (const column of this.#all) measure(column, sample.map(row => row.cells?.[column.index]));

    const toggle = byId('all-columns');
    toggle.checked = this.#all.length <= 8;
    toggle.parentElement.hidden = this.#all.every(column => column.main);
  }

  // Returns whether the rows have to be drawn again.
  arrange() {
    const shown = this.#all.filter(column => column.main || byId('all-columns').checked), list = byId('list');
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const remsFor = characters => 0.53 * characters;
    const needed = [this.#id, ...shown].reduce((sum, column) => sum + remsFor(column.least) + 0.875, 15.5);
    const stacked = needed * rem > list.clientWidth;
    const changed = stacked !== this.stacked || shown.length !== this.shown.length;
    Object.assign(this, { shown, stacked });

    const widths = shown.map(column => `minmax(${remsFor(column.least)}rem, ${column.width}fr)`);
    list.classList.toggle('stacked', stacked);
    list.style.setProperty('--widths', `${remsFor(this.#id.least)}rem ${widths.join(' ') || '1fr'}`);
    list.style.setProperty('--toolbar', `${byId('toolbar').offsetHeight}px`);
    byId('headings').replaceChildren(...['Similarity', 'Id', ...shown.map(column => column.name)].map(name =>
      Object.assign(element('div', '', element('bdi', '', name)), { title: name })));
    return changed;
  }

  // Side by side, columns line up down the page. Stacked, a group leaves out those that it has no text in.
  of(rows) {
    return this.stacked ? this.shown.filter(column => rows.some(row => row.cells?.[column.index])) : this.shown;
  }
}
