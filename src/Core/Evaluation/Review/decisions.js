// The rows marked "not a duplicate", and the CSV file that DecisionFile.cs reads.

const MOST_PARTNERS = 100;

// A spreadsheet runs =1+1, reads 007 as 7 and MAR1 as a date, and may save in a code page. Short whole
// numbers are safe from all that, and so is ASCII text behind a prefix.
const idCell = id => /^(0|[1-9]\d{0,8})$/.test(id) ? id : `id:${encodeURIComponent(id)}`;

class Decisions {
  marked = new Set();
  unsaved = false;
  #key = `signfull-review-${report.key}`;

  // Marks outlive a reload where the browser allows storage. Only positions are stored, no text.
  constructor() {
    try {
      for (const index of JSON.parse(localStorage.getItem(this.#key)) ?? []) this.marked.add(report.duplicates[index]);
    } catch { /* Storage is turned off. */ }
  }

  toggle(row) {
    if (!this.marked.delete(row)) this.marked.add(row);
    this.unsaved = this.marked.size > 0;
    try {
      localStorage.setItem(this.#key, JSON.stringify(Array.from(this.marked, marked => marked.index)));
    } catch { /* Storage is turned off, or full. */ }
  }

  // A marked row is parted from the closest rows that stay in its group too, or the next run would file it under one of them.
  #lines() {
    return [...this.marked].sort((a, b) => a.index - b.index).flatMap(row => {
      const staying = row.group.duplicates.filter(other => !this.marked.has(other)).slice(-MOST_PARTNERS);
      return [row.group.keeper, ...staying].map(other => `${idCell(row.id)},${idCell(other.id)},NotDuplicate,1`);
    });
  }

  save() {
    const text = ['RowId,KeeperId,Decision,SignFullFormat', ...this.#lines(), ''].join('\r\n');
    const link = element('a');
    link.href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
    link.download = 'decisions.csv';
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    this.unsaved = false;
  }
}
