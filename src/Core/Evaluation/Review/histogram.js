// The histogram of scores and the slider under it. Each stop of the slider is the edge of a bar.

class Histogram {
  #bars = [];
  #slider = byId('slider');

  constructor(onChange) {
    const lowest = report.duplicates.reduce((least, row) => Math.min(least, row.score), 1);
    this.floor = Math.min(report.threshold ?? 1, lowest);
    // Bars to one unit of similarity: 20 or more of them span the scores.
    this.scale = this.floor < 0.2 ? 50 : [100, 200, 500].find(scale => (1 - this.floor) * scale > 19.9) ?? 1000;
    this.first = Math.min(this.#bin(this.floor), this.scale - 1);
    this.start = Math.min(this.first - 2, this.scale - 20);

    this.#drawBars();
    this.#drawAxis();
    const line = element('div', 'threshold', report.threshold === null ? `Lowest score ${scoreText(lowest)}` : `Threshold ${report.threshold}`);
    line.style.left = this.#across((report.threshold ?? lowest) * this.scale);
    if (parseFloat(line.style.left) > 60) line.classList.add('late');
    byId('plot').append(line);

    Object.assign(this.#slider, { min: this.first / this.scale, max: 1, step: 1 / this.scale, value: this.first / this.scale });
    this.#slider.style.setProperty('--start', this.#across(this.first));
    this.#slider.addEventListener('input', () => {
      this.#preview();
      onChange();
    });
    this.#preview();
  }

  get threshold() { return Math.max(this.#slider.valueAsNumber, this.floor); }

  #bin(score) { return Math.floor(score * this.scale + 1e-7); }

  #across(bin) { return `${100 * (bin - this.start) / (this.scale - this.start)}%`; }

  #drawBars() {
    const counts = new Array(this.scale - this.first).fill(0);
    for (const row of report.duplicates) counts[Math.min(this.#bin(row.score), this.scale - 1) - this.first]++;

    // Exact repeats often dwarf the rest. Such a bar is cut short and carries its count.
    const [tallest, second = 0] = [...counts].sort((a, b) => b - a);
    const reach = second > 0 && tallest > 3 * second ? 1.2 * second : tallest;
    const unit = 10 ** Math.floor(Math.log10(Math.max(reach / 2, 1)));
    const top = 2 * unit * [1, 2, 3, 4, 5, 6, 8, 10].find(multiple => 2 * unit * multiple >= reach);

    for (const share of [0.5, 1]) {
      const level = element('div', 'level', element('span', '', number(top * share)));
      level.style.bottom = `${100 * share}%`;
      byId('plot').append(level);
    }
    counts.forEach((count, at) => {
      if (!count) return;
      const bin = this.first + at, bar = element('div', 'bar', count > top ? element('span', '', number(count)) : '');
      Object.assign(bar.style, { left: this.#across(bin), width: this.#across(this.start + 1), height: `${100 * Math.min(count / top, 1)}%` });
      bar.title = `${bin / this.scale} to ${(bin + 1) / this.scale}: ${counted(count, 'duplicate')}`;
      byId('plot').append(bar);
      this.#bars.push({ bar, bin });
    });
  }

  #drawAxis() {
    const step = [5, 10, 20, 25].find(bins => (this.scale - this.start) / bins <= 8);
    for (let bin = this.scale; bin >= this.start; bin -= step) {
      const tick = element('span', '', (bin / this.scale).toFixed(step * 100 % this.scale ? 3 : 2));
      tick.style.left = this.#across(bin);
      byId('axis').append(tick);
    }
  }

  #preview() {
    const threshold = this.threshold, all = report.duplicates.length;
    for (const { bar, bin } of this.#bars) bar.classList.toggle('released', bin < Math.min(this.#bin(threshold), this.scale - 1));
    if (threshold === this.floor) {
      return byId('preview').replaceChildren(element('span', 'quiet', 'Drag the slider to see what a stricter threshold would keep.'));
    }
    const staying = report.duplicates.filter(row => row.score >= threshold).length;
    byId('preview').replaceChildren(element('code', '', `-Threshold ${threshold}`), ' still flags ', element('strong', '', number(staying)),
      ` of ${counted(all, 'duplicate')} and keeps ${counted(all - staying, 'more row')}.`);
  }
}
