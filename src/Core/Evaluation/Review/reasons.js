// Says why a pair has its score: the main reasons on one line, and every column in the details.

const MOST_FOR = 3, MOST_AGAINST = 2, LEAST_BITS = 0.5, BITS_FOR_FULL_BAR = 10, SURE = 0.9;

// By the names in Agreement.cs.
const AGREEMENTS = new Map([
  ['Blank', 'missing'], ['Same', 'same'], ['Typo', 'typo'], ['Variant', 'variant'],
  ['Contained', 'one within the other'], ['Moved', 'in another column'], ['Similar', 'similar'],
  ['Partly', 'partly alike'], ['Different', 'different'], ['Conflict', 'in conflict'],
]);

// The other sources of evidence, by their names in Explanation.cs: what each says for a pair, and against it.
const SOURCES = new Map([
  ['(prior)', ['Any two rows, before a column is read', 'Any two rows, before a column is read']],
  ['(other rows)', ['The rows around them bear it out', 'Other rows are rivals']],
  ['(lessons)', ['Like pairs you called the same', 'Like pairs you told apart']],
  ['(decision)', ['You said so', 'You said no']],
  ['(settled)', ['Equal values settle it', 'Equal values settle it']],
  ['(group)', ['Linked through other rows', 'Linked through other rows']],
]);

/** @param {Reason} reason */
const isOfColumn = reason => AGREEMENTS.has(reason.agreement);

/** @param {Reason} reason */
const agreementText = ({ source, agreement, bits }) =>
  AGREEMENTS.get(agreement) ?? SOURCES.get(source)?.[bits > 0 ? 0 : 1] ?? agreement;

/** @param {number} bits */
const bitsText = bits => `${bits < 0 ? '−' : '+'}${Math.abs(bits).toFixed(1)}`;

/** @param {Row} row */
function drawMainReasons(row) {
  // Every pair has the prior, and rivals are no news where they have not raised a doubt.
  const unsaid = row.score >= SURE && !row.group.isNearMiss ? ['(prior)', '(other rows)'] : ['(prior)'];
  const strongest = reasonsOf(row)
    .filter(reason => !unsaid.includes(reason.source) && Math.abs(reason.bits) >= LEAST_BITS)
    .sort((a, b) => Math.abs(b.bits) - Math.abs(a.bits));
  const main = [
    ...strongest.filter(reason => reason.bits > 0).slice(0, MOST_FOR),
    ...strongest.filter(reason => reason.bits < 0).slice(0, MOST_AGAINST),
  ];
  const chips = main.map(reason => {
    const words = isOfColumn(reason) ? [isolated(reason.source), `: ${agreementText(reason)}`] : [agreementText(reason)];
    const chip = element('span', reason.bits > 0 ? 'reason for' : 'reason against', ...words);
    chip.title = `${bitsText(reason.bits)} bits ${reason.bits > 0 ? 'for' : 'against'} a match`;
    return chip;
  });

  if (row.group.isNearMiss && row.score >= (report.threshold ?? 1)) {
    chips.push(element('span', 'reason against', report.isJoin ? 'Another row took it' : 'The rest of their groups differ'));
  }
  return chips;
}

/**
 * How many columns that matter differ without standing in the list.
 * @param {Row} row
 * @param {Column[]} shown
 */
function hiddenDifferences(row, shown) {
  return report.columns.filter(column => {
    const mine = valueIn(row, column), theirs = valueIn(row.group.head, column);
    return column.telling && !shown.includes(column) && mine && theirs && fold(mine) !== fold(theirs);
  }).length;
}

/**
 * @param {number} bits
 * @param {Child} words
 */
function drawEvidence(bits, words) {
  const bar = element('span', bits > 0 ? 'for' : 'against');
  bar.style.width = `${50 * Math.min(Math.abs(bits) / BITS_FOR_FULL_BAR, 1)}%`;
  return element('td', 'evidence', element('div', '',
    element('span', 'agreement', words), element('span', 'scale', bar), element('span', 'bits', bitsText(bits))));
}

/**
 * @param {Row} row
 * @param {Column} column
 * @param {Reason} [reason]
 */
function drawColumnDetail(row, column, reason) {
  const { head } = row.group;
  const line = element('tr', column.telling ? '' : 'context', element('th', '', isolated(column.name)),
    element('td', '', drawCell(head, row, column)), element('td', '', drawCell(row, head, column)));
  if (reason) line.append(drawEvidence(reason.bits, agreementText(reason)));
  else if (row.reasons) line.append(element('td', 'evidence', column.telling ? '' : 'not compared'));
  return line;
}

/**
 * @param {string} className
 * @param {string} text
 * @param {HTMLElement} evidence
 */
function drawWideDetail(className, text, evidence) {
  return element('tr', className, Object.assign(element('th', '', isolated(text)), { colSpan: 3 }), evidence);
}

/**
 * Every column that either row has text in. With the run's reasons, they add up to the pair's odds.
 * @param {Row} row
 */
function drawDetails(row) {
  const { head } = row.group, reasons = reasonsOf(row);
  const columns = report.columns.filter(({ index }) => row.cells[index] || head.cells?.[index])
    .sort((a, b) => Number(b.telling) - Number(a.telling));
  const byColumn = new Map(reasons.filter(isOfColumn).map(reason => [reason.source, reason]));
  const lines = columns.map(column => drawColumnDetail(row, column, byColumn.get(column.runName)));

  const names = new Set(columns.map(column => column.runName));
  for (const reason of reasons.filter(reason => !isOfColumn(reason) || !names.has(reason.source))) {
    const [text, words] = isOfColumn(reason) ? [reason.source, agreementText(reason)] : [agreementText(reason), ''];
    lines.push(drawWideDetail('', text, drawEvidence(reason.bits, words)));
  }
  if (row.reasons) {
    const total = reasons.reduce((sum, reason) => sum + reason.bits, 0);
    const evidence = drawEvidence(total, scoreText(row.score));
    lines.push(drawWideDetail('total', 'In all. Each bit doubles the odds of a match.', evidence));
  }

  const headings = ['Column', head.id, row.id].map(text => element('th', '', isolated(text)));
  if (row.reasons) headings.push(element('th', 'evidence', 'Evidence, in bits'));
  return element('table', 'details', element('thead', '', element('tr', '', ...headings)), element('tbody', '', ...lines));
}
