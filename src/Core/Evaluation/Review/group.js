// Draws one group: its keeper, then its duplicates from the least certain up.

const FIRST_ROWS = 8, MORE_ROWS = 100, FIRST_CHARACTERS = 300;

function withRole(role, node) {
  node.setAttribute('role', role);
  return node;
}

// `other` is the text to compare with, if there is any.
function drawValue(text, other, whole = false) {
  if (!text) return other ? element('span', 'blank', 'empty') : element('span');
  const cut = !whole && text.length > FIRST_CHARACTERS;
  const start = all => cut ? all.slice(0, FIRST_CHARACTERS).replace(/[\ud800-\udbff]$/, '') : all;
  const value = element('span', '', element('bdi', '', ...(other === undefined ? [start(text)] : highlight(start(text), start(other)))));
  if (cut) {
    const differsLater = other !== undefined && text.slice(FIRST_CHARACTERS) !== other.slice(FIRST_CHARACTERS);
    value.append(differsLater ? element('mark', '', '…') : '…', ' ', button('Show all', () => value.replaceWith(drawValue(text, other, true))));
  }
  return value;
}

function drawFields(row, other, columns) {
  return element('div', 'fields', ...columns.map(({ name, index, compared }) => {
    const text = row.cells[index], theirs = compared ? other?.cells[index] : undefined;
    const value = row.partial && !text && theirs ? element('span', 'blank', 'not stored') : drawValue(text, other?.partial && !theirs ? undefined : theirs);
    const field = element('div', compared ? 'field' : 'field context', element('bdi', 'label', name), value);
    field.setAttribute('aria-description', name);
    return withRole('cell', field);
  }));
}

function drawRow(className, row, score, ...rest) {
  const id = element('div', 'id', element('bdi', '', row.id));
  return withRole('row', element('div', `row ${className}`, withRole('cell', element('div', 'score', ...score)), withRole('rowheader', id), ...rest));
}

function drawDuplicate(row, columns, decisions, onDecide) {
  const keeper = row.group.keeper;
  const show = () => {
    decide.setAttribute('aria-pressed', decisions.marked.has(row));
    node.classList.toggle('marked', decisions.marked.has(row));
  };
  const decide = button('Not a duplicate', () => {
    decisions.toggle(row);
    show();
    onDecide();
  });
  decide.setAttribute('aria-label', `Not a duplicate: ${row.id}`);
  const score = [scoreText(row.score), row.error ? element('small', '', `± ${row.error.toFixed(3)}`) : ''];
  const node = drawRow('duplicate', row, score, drawFields(row, keeper.cells ? keeper : undefined, columns), withRole('cell', element('div', 'decide', decide)));
  show();
  return node;
}

// `rows` are the duplicates to list; `released` counts those that the slider has let go.
function drawGroup({ group: { keeper }, rows, released }, allColumns, decisions, onDecide) {
  const card = element('section', 'group card'), columns = allColumns.layOut(card, [keeper, ...rows]);
  const head = drawRow('keeper', keeper, ['Keeper'],
    keeper.cells ? drawFields(keeper, undefined, columns) : withRole('cell', element('div', 'absent', 'The text of this row is not in the report.')));
  const table = withRole('table', element('div', '', head)), rest = element('div', 'rest');
  table.setAttribute('aria-label', `Keeper ${keeper.id} and its duplicates`);

  // The keeper shows how it differs from the first duplicate, or from the one last in focus.
  const compare = row => keeper.cells && head.lastChild.replaceWith(drawFields(keeper, row, columns));
  compare(rows[0]);

  let drawn = 0;
  const drawMore = count => {
    const nodes = rows.slice(drawn, drawn + count).map(row => {
      const node = drawDuplicate(row, columns, decisions, onDecide);
      node.addEventListener('click', () => compare(row));
      node.addEventListener('focusin', () => compare(row));
      return node;
    });
    table.append(...nodes);
    drawn += nodes.length;
    const left = rows.length - drawn;
    const more = () => drawMore(MORE_ROWS)[0].querySelector('.decide button').focus();
    rest.replaceChildren(left ? button(left > MORE_ROWS ? `Show ${MORE_ROWS} more of ${number(left)}` : `Show ${left} more`, more) : '',
      left && released ? ' · ' : '', released ? `${counted(released, 'row')} below the stricter threshold would leave this group.` : '');
    rest.hidden = !left && !released;
    return nodes;
  };
  drawMore(rows.length <= FIRST_ROWS + 2 ? rows.length : FIRST_ROWS);
  card.append(table, rest);
  return card;
}
