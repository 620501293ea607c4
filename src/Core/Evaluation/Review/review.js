// Ties the controls to the list. One page of groups is drawn at a time, however many there are.

const PAGE_SIZE = 40;
const decisions = new Decisions(), columns = new Columns();
const histogram = report.groups.length ? new Histogram(filter) : undefined;

/** @type {Found[]} */
let found = [];
let page = 0, showsNearMisses = !histogram;

/**
 * @param {Group} group
 * @param {string[]} terms
 * @param {number} threshold
 * @param {boolean} onlyMarked
 * @returns {Found[]} One, or none if the filters leave no row.
 */
function filterGroup(group, terms, threshold, onlyMarked) {
  const staying = group.rows.filter(row => row.score >= threshold);
  let rows = onlyMarked ? staying.filter(row => decisions.marks.has(row)) : staying;
  if (!rows.length) return [];

  const lowest = rows[0].score;
  if (terms.length && !matches(group.head, terms)) {
    const hits = rows.filter(row => matches(row, terms));
    if (!hits.length) return [];

    // Hits come first, since a large group shows only its first rows.
    rows = hits.concat(rows.filter(row => !matches(row, terms)));
  }
  return [{ group, rows, released: group.rows.length - staying.length, lowest }];
}

function filter() {
  const terms = fold(inputById('search').value).split(/\s+/).filter(Boolean);
  const all = showsNearMisses ? report.nearMisses ?? [] : report.groups;
  const threshold = showsNearMisses || !histogram ? -Infinity : histogram.threshold;
  const onlyMarked = inputById('only-marked').checked;
  found = all.flatMap(group => filterGroup(group, terms, threshold, onlyMarked));
  if (!showsNearMisses) found.sort((a, b) => a.lowest - b.lowest);

  const groups = counted(all.length, report.isJoin ? 'matched row' : 'group');
  const text = showsNearMisses
    ? `${counted(all.length, 'pair')} left apart, likeliest first`
    : `${groups}, least certain first`;
  byId('status').textContent = (found.length < all.length ? `${number(found.length)} of ` : '') + text;
  byId('show-groups').setAttribute('aria-pressed', `${!showsNearMisses}`);
  byId('show-near-misses').setAttribute('aria-pressed', `${showsNearMisses}`);
  draw(0);
}

/** @param {number} wanted */
function draw(wanted) {
  const pages = Math.ceil(found.length / PAGE_SIZE);
  page = Math.max(0, Math.min(wanted, pages - 1));
  const cards = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)
    .map(entry => new GroupCard(entry, columns.shown, decisions, showDecisions).node);
  byId('groups').replaceChildren(...(cards.length ? cards : [element('p', 'card nothing', 'There is nothing to show.')]));
  byId('pager').hidden = pages < 2;
  Object.assign(byId('page'), { value: page + 1, max: pages });
  byId('page-count').textContent = number(pages);
  buttonById('previous').disabled = page === 0;
  buttonById('next').disabled = page >= pages - 1;
}

function showDecisions() {
  const count = decisions.marks.size;
  buttonById('save').disabled = count === 0;
  byId('save').textContent = count ? `Save ${counted(count, 'decision')}` : 'Save decisions';
  byId('saved').hidden = true;
}

/** @param {boolean} nearMisses */
function showList(nearMisses) {
  showsNearMisses = nearMisses;
  filter();
}

const drawnRows = () => [...document.querySelectorAll('.duplicate')];
const focusedRow = () => document.activeElement?.closest('.duplicate');

/**
 * Turns to a page, and puts the focus on its first row (0) or its last (-1).
 * @param {number} wanted
 */
function turn(wanted, end = 0) {
  const before = page;
  draw(wanted);
  if (page !== before && end === 0) byId('status').scrollIntoView();
  focusRow(drawnRows().at(end));
}

/** @param {number} step */
function move(step) {
  const rows = drawnRows(), at = rows.findIndex(row => row === focusedRow());
  if (at < 0) focusRow(rows.find(row => row.getBoundingClientRect().top > byId('toolbar').offsetHeight) ?? rows[0]);
  else if (rows[at + step]) focusRow(rows[at + step]);
  else if (!buttonById(step > 0 ? 'next' : 'previous').disabled) turn(page + step, step > 0 ? 0 : -1);
}

/** @param {string} className */
const press = className => () => buttonOf(focusedRow(), className)?.click();

const shortcuts = new Map([
  ['j', () => move(1)],
  ['k', () => move(-1)],
  ['y', press('same')],
  ['n', press('different')],
  ['x', press('different')],
  ['m', press('keep')],
  ['d', press('open')],
  ['s', () => byId('save').click()],
  ['/', () => byId('search').focus()],
]);

document.addEventListener('keydown', event => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const isSearching = event.target === byId('search');
  const action = isSearching ? event.key === 'Enter' && (() => turn(0)) : shortcuts.get(event.key);
  if (!action) return;
  event.preventDefault();
  action();
});

byId('show-groups').addEventListener('click', () => showList(false));
byId('show-near-misses').addEventListener('click', () => showList(true));
byId('search').addEventListener('input', filter);
byId('only-marked').addEventListener('change', filter);
byId('all-columns').addEventListener('change', () => draw(page));
byId('previous').addEventListener('click', () => turn(page - 1));
byId('next').addEventListener('click', () => turn(page + 1));
byId('page').addEventListener('change', () => turn(Math.trunc(inputById('page').valueAsNumber || 1) - 1));
byId('save').addEventListener('click', () => {
  byId('saved-name').textContent = saveDecisions(decisions);
  byId('saved').hidden = false;
});
addEventListener('resize', () => columns.arrange() && draw(page));
addEventListener('beforeunload', event => decisions.unsaved && event.preventDefault());

byId('scores').hidden = !histogram;
byId('lists').hidden = !report.nearMisses;
byId('keep-key').hidden = report.isJoin;
byId('show-groups').append(report.isJoin ? 'Matches ' : 'Groups ', element('span', '', number(report.groups.length)));
byId('show-near-misses').append('Near misses ', element('span', '', number(report.nearMisses?.length ?? 0)));
columns.arrange();
showDecisions();
filter();
