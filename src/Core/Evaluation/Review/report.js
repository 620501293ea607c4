// The report's data, and what the other scripts share. Cell text only ever becomes text nodes.

const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function button(text, onClick) {
  const node = element('button', '', text);
  node.type = 'button';
  node.addEventListener('click', onClick);
  return node;
}

const number = value => value.toLocaleString('en-US');
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

// Rounded down, so that only equal rows show 1.000.
const scoreText = score => (Math.floor(score * 1000 + 1e-6) / 1000).toFixed(3);

// Text without the case and accents that matching ignores too.
const fold = text => (/[^\0-\x7f]/.test(text) ? text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '') : text).toLowerCase();

// ReviewData.cs describes the layout.
const report = JSON.parse(byId('data').textContent);
report.duplicates = [];
report.groups = report.groups.map(([[id, cells], ...others]) => {
  const group = { keeper: { id, cells } };
  group.duplicates = others.map(([id, cells, score, error = 0]) => {
    const row = { id, cells, score, error, group, index: report.duplicates.length };
    report.duplicates.push(row);
    return row;
  });
  // Against a store, scores are estimates and a keeper has only the columns that were kept.
  group.keeper.partial = group.duplicates.every(row => row.error > 0 || row.score === 1);
  return group;
});

function matches(row, terms) {
  row.folded ??= fold(`${row.id}\n${row.cells?.join('\n') ?? ''}`);
  return terms.every(term => row.folded.includes(term));
}
