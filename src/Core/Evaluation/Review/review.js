// Ties the controls to the list. One page of groups is drawn at a time, however many there are.

const PAGE_SIZE = 40;
const decisions = new Decisions(), columns = new Columns(), histogram = new Histogram(filter);
let found = [], page = 0;

function filter() {
  const terms = fold(byId('search').value).split(/\s+/).filter(Boolean);
  const threshold = histogram.threshold, onlyMarked = byId('only-marked').checked;
  found = [];
  for (const group of report.groups) {
    let rows = group.duplicates.filter(row => row.score >= threshold);
    const released = group.duplicates.length - rows.length;
    if (onlyMarked) rows = rows.filter(row => decisions.marked.has(row));
    if (!rows.length) continue;
    const lowest = rows[0].score;
    if (terms.length && !matches(group.keeper, terms)) {
      const hits = rows.filter(row => matches(row, terms));
      if (!hits.length) continue;
      // Hits come first, since a large group shows only its first rows.
      rows = hits.concat(rows.filter(row => !matches(row, terms)));
    }
    found.push({ group, rows, released, lowest });
  }
  found.sort((a, b) => a.lowest - b.lowest);
  const all = report.groups.length;
  byId('status').textContent = `${found.length < all ? `${number(found.length)} of ` : ''}${counted(all, 'group')}, least certain first`;
  draw(0);
}

function draw(wanted) {
  const pages = Math.ceil(found.length / PAGE_SIZE);
  page = Math.max(0, Math.min(wanted, pages - 1));
  const groups = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map(entry => drawGroup(entry, columns, decisions, showDecisions));
  byId('groups').replaceChildren(...(groups.length ? groups : [element('p', 'card nothing', 'No group matches.')]));
  byId('pager').hidden = pages < 2;
  Object.assign(byId('page'), { value: page + 1, max: pages });
  byId('page-count').textContent = number(pages);
  byId('previous').disabled = page === 0;
  byId('next').disabled = page >= pages - 1;
}

function showDecisions() {
  const count = decisions.marked.size;
  byId('save').disabled = count === 0;
  byId('save').textContent = count ? `Save ${counted(count, 'decision')}` : 'Save decisions';
  byId('saved').hidden = true;
}

const markButtons = () => [...document.querySelectorAll('.decide button')];
const focusedButton = () => document.activeElement.closest('.duplicate')?.querySelector('.decide button');

// Turns to a page, and puts the focus on its first duplicate (0) or its last (-1).
function turn(wanted, end = 0) {
  const before = page;
  draw(wanted);
  if (page !== before && end === 0) byId('status').scrollIntoView();
  markButtons().at(end)?.focus();
}

function move(step) {
  const buttons = markButtons(), at = buttons.indexOf(focusedButton());
  if (at < 0) (buttons.find(node => node.getBoundingClientRect().top > byId('toolbar').offsetHeight) ?? buttons[0])?.focus();
  else if (buttons[at + step]) buttons[at + step].focus();
  else if (!byId(step > 0 ? 'next' : 'previous').disabled) turn(page + step, step > 0 ? 0 : -1);
}

const shortcuts = new Map([
  ['j', () => move(1)],
  ['k', () => move(-1)],
  ['x', () => focusedButton()?.click()],
  ['s', () => byId('save').click()],
  ['/', () => byId('search').focus()],
]);

document.addEventListener('keydown', event => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const action = event.target === byId('search') ? event.key === 'Enter' && (() => turn(0)) : shortcuts.get(event.key);
  if (!action) return;
  event.preventDefault();
  action();
});

byId('search').addEventListener('input', filter);
byId('only-marked').addEventListener('change', filter);
byId('all-columns').addEventListener('change', () => columns.arrange() && draw(page));
byId('previous').addEventListener('click', () => turn(page - 1));
byId('next').addEventListener('click', () => turn(page + 1));
byId('page').addEventListener('change', event => turn(Math.trunc(event.target.valueAsNumber || 1) - 1));
byId('save').addEventListener('click', () => {
  decisions.save();
  byId('saved').hidden = false;
});
addEventListener('resize', () => columns.arrange() && draw(page));
addEventListener('beforeunload', event => decisions.unsaved && event.preventDefault());

columns.arrange();
showDecisions();
filter();
