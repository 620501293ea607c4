// Writes the decisions as the CSV file that DecisionFile.cs reads.

const MOST_PARTNERS = 100;

/**
 * A spreadsheet runs =1+1, reads 007 as 7 and MAR1 as a date, and may save in a code page. Short whole
 * numbers are safe from all that, and so is ASCII text behind a prefix. DecisionWriter.cs has the same rule.
 * @param {string} id
 */
const idCell = id => /^(0|[1-9]\d{0,8})$/.test(id) ? id : `id:${encodeURIComponent(id)}`;

/**
 * @param {Head} first
 * @param {Head} second
 * @param {boolean} same
 */
function decisionLine(first, second, same, keepsSecond = false) {
  return [idCell(first.id), idCell(second.id), same ? 'Duplicate' : 'NotDuplicate', keepsSecond ? 'True' : '', 1].join();
}

/**
 * @param {Row} row
 * @param {Mark} mark
 * @param {Decisions} decisions
 */
function decisionLines(row, mark, decisions) {
  const { head, rows } = row.group;
  if (report.isJoin) return [decisionLine(head, row, mark.same)];

  const part = decisions.partOf(row), lines = [];
  if (part !== row) {
    const keepsPart = decisions.keeperOf(row.group, part) === part;
    lines.push(mark.keep ? decisionLine(part, row, true, true) : decisionLine(row, part, true, keepsPart));
  }

  // A row that leaves is parted from the others too, or the next run would file it under one of them.
  if (!mark.same) {
    const staying = rows.filter(other => decisions.partOf(other) === head);
    const leaving = decisions.leaders(row.group).filter(other => part === row && other.index < row.index);
    const others = [head, ...staying.slice(-MOST_PARTNERS), ...leaving.slice(-MOST_PARTNERS)];
    lines.push(...others.map(other => decisionLine(row, other, false)));
  }
  return lines;
}

/**
 * The name has the time in it, so that a wildcard passes later files later and their lines win.
 * @param {Decisions} decisions
 * @returns {string} The name.
 */
function saveDecisions(decisions) {
  const header = `${report.isJoin ? 'QueryId,MatchId' : 'RowId,KeeperId'},Decision,Keep,SignFullFormat`;
  const lines = [...decisions.marks]
    .sort(([a], [b]) => a.index - b.index)
    .flatMap(([row, mark]) => decisionLines(row, mark, decisions));
  const time = new Date().toISOString().replace(/[-:]/g, '').replace('T', '-').slice(0, 15);

  const link = element('a');
  link.href = URL.createObjectURL(new Blob([[header, ...lines, ''].join('\r\n')], { type: 'text/csv' }));
  link.download = `decisions-${time}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  decisions.unsaved = false;
  return link.download;
}
