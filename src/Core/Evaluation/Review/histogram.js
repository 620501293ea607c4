// The histogram of scores and the slider under it. Each stop of the slider is the edge of a bar.

class Histogram {
  /** @type {{ bar: HTMLElement, bin: number }[]} */
  #bars = [];
  #slider = inputById('slider');
  #noun = report.isJoin ? ['match', 'matches'] : ['duplicate', 'duplicates'];

  /** @param {() => void} onChange */
  constructor(onChange) {
    const lowest = report.matched.reduce((least, row) => Math.min(least, row.score), 1);
    this.floor = Math.min(report.threshold ?? 1, lowest);

    // Bars to one unit of score: 20 or more of them span the scores.
    const fine = [100, 200, 500].find(scale => (1 - this.floor) * scale > 19.9) ?? 1000;
    this.scale = this.floor < (report.byProbability ? 0.6 : 0.2) ? 50 : fine;
    this.first = Math.min(this.#bin(this.floor), this.scale - 1);
    this.start = Math.min(this.first - 2, this.scale - 20);

    const score = report.byProbability ? 'Probability' : 'Similarity';
    byId('scores-title').textContent = `${score} of each ${this.#noun[0]}`;
    this.#drawBars();
    this.#drawAxis();
    this.#drawThreshold(lowest);

    // No run takes a probability of 1.
    const max = report.byProbability ? (this.scale - 1) / this.scale : 1, min = this.first / this.scale;
    Object.assign(this.#slider, { min, max, step: 1 / this.scale, value: min });
    this.#slider.style.setProperty('--start', this.#across(this.first));
    this.#slider.style.setProperty('--end', this.#across(max * this.scale));
    this.#slider.addEventListener('input', () => {
      this.#preview();
      onChange();
    });
    this.#preview();
  }

  get threshold() { return Math.max(this.#slider.valueAsNumber, this.floor); }

  /** @param {number} score */
  #bin(score) { return Math.min(Math.floor(score * this.scale + 1e-7), this.scale - 1); }

  /** @param {number} bin */
  #across(bin) { return `${100 * (bin - this.start) / (this.scale - this.start)}%`; }

  /** @param {number} count */
  #counted(count) { return counted(count, this.#noun[0], this.#noun[1]); }

  /** @param {number} score */
  static #exact(score) { return report.byProbability ? `${Number((100 * score).toFixed(4))}%` : `${score}`; }

  /** @param {number} lowest */
  #drawThreshold(lowest) {
    const text = report.threshold === undefined
      ? `Lowest score ${scoreText(lowest)}`
      : `${report.byProbability ? 'Cut' : 'Threshold'} ${Histogram.#exact(report.threshold)}`;
    const line = element('div', 'threshold', text);
    line.style.left = this.#across((report.threshold ?? lowest) * this.scale);
    line.classList.toggle('late', parseFloat(line.style.left) > 60);
    byId('plot').append(line);
  }

  #drawBars() {
    /** @type {number[]} */
    const counts = new Array(this.scale - this.first).fill(0);
    for (const row of report.matched) counts[this.#bin(row.score) - this.first]++;

    // Sure matches often dwarf the rest. Such a bar is cut short and carries its count.
    const [tallest, second = 0] = [...counts].sort((a, b) => b - a);
    const reach = second > 0 && tallest > 3 * second ? 1.2 * second : tallest;
    const unit = 10 ** Math.floor(Math.log10(Math.max(reach / 2, 1)));
    const top = 2 * unit * ([1, 2, 3, 4, 5, 6, 8].find(multiple => 2 * unit * multiple >= reach) ?? 10);

    for (const share of [0.5, 1]) {
      const level = element('div', 'level', element('span', '', number(top * share)));
      level.style.bottom = `${100 * share}%`;
      byId('plot').append(level);
    }
    counts.forEach((count, at) => {
      if (!count) return;
      const bin = this.first + at;
      const bar = element('div', 'bar', count > top ? element('span', '', number(count)) : '');
      const height = `${100 * Math.min(count / top, 1)}%`;
      Object.assign(bar.style, { left: this.#across(bin), width: this.#across(this.start + 1), height });
      const [from, to] = [bin, bin + 1].map(edge => Histogram.#exact(edge / this.scale));
      bar.title = `${from} to ${to}: ${this.#counted(count)}`;
      byId('plot').append(bar);
      this.#bars.push({ bar, bin });
    });
  }

  #drawAxis() {
    const step = [5, 10, 20].find(bins => (this.scale - this.start) / bins <= 8) ?? 25;
    for (let bin = this.scale; bin >= Math.max(this.start, report.byProbability ? 0 : -this.scale); bin -= step) {
      const score = bin / this.scale, digits = step * 100 % this.scale ? 3 : 2;
      const tick = element('span', '', report.byProbability ? Histogram.#exact(score) : score.toFixed(digits));
      tick.style.left = this.#across(bin);
      byId('axis').append(tick);
    }
  }

  #preview() {
    const threshold = this.threshold, all = report.matched.length;
    for (const { bar, bin } of this.#bars) bar.classList.toggle('released', bin < this.#bin(threshold));
    if (threshold === this.floor) {
      byId('preview').replaceChildren(element('span', 'quiet', 'Drag the slider to see what a stricter cut would leave.'));
      return;
    }

    const staying = report.matched.filter(row => row.score >= threshold).length;
    const option = element('code', '', `${report.byProbability ? '-MinimumProbability' : '-Threshold'} ${threshold}`);
    const count = element('strong', '', number(staying));
    byId('preview').replaceChildren(option, ' leaves ', count, ` of ${this.#counted(all)}.`);
  }
}
