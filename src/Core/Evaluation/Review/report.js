// The report's data, as ReviewData.cs saves it and as the other scripts use it.

/**
 * @typedef {object} SavedReport
 * @property {boolean} isJoin
 * @property {boolean} byProbability Whether scores are probabilities, and not cosines.
 * @property {number} [threshold] The least score of a match.
 * @property {SavedColumn[]} columns
 * @property {SavedGroup[]} groups
 * @property {SavedGroup[]} [nearMisses] Absent where none could be looked for.
 * @property {string[]} terms
 * @property {string} key Differs between reports.
 */

/**
 * @typedef {object} SavedColumn
 * @property {string} name
 * @property {string} runName What reasons call it.
 * @property {boolean} telling Whether differences in it matter.
 * @property {boolean} paired False for a column that only one input of a join has.
 * @property {string[]} fillers Values that the run took for no value, such as N/A.
 */

/** @typedef {[SavedHead, ...SavedRow[]]} SavedGroup */
/** @typedef {[id: string, cells: string[] | null, mayBeStored: boolean]} SavedHead */

/**
 * Each three numbers of `reasons` are a source and an agreement, as places in `terms`, and the bits.
 * @typedef {[id: string, cells: string[], score: number, error: number, reasons?: number[]]} SavedRow
 */

/** @typedef {SavedColumn & { index: number }} Column */
/** @typedef {{ source: string, agreement: string, bits: number }} Reason */

/**
 * @typedef {object} Head A keeper, the input row of a join, or the first row of a near miss.
 * @property {string} id
 * @property {string[] | null} cells Null if only the id is known.
 * @property {boolean} [mayBeStored] Then an empty cell may be one that a store did not keep.
 * @property {string} [folded] The text to search, made when first needed.
 */

/**
 * @typedef {Head & {
 *   cells: string[], score: number, error: number, reasons?: number[], group: Group, index: number
 * }} Row
 */
/** @typedef {{ head: Head, rows: Row[], isNearMiss: boolean }} Group */

const report = readReport(JSON.parse(byId('data').textContent));

/** @param {SavedReport} saved */
function readReport(saved) {
  /** @type {Row[]} */
  const rows = [];

  /**
   * @param {SavedGroup} savedGroup
   * @param {boolean} isNearMiss
   */
  const readGroup = ([[id, cells, mayBeStored], ...others], isNearMiss) => {
    /** @type {Group} */
    const group = { head: { id, cells, mayBeStored }, rows: [], isNearMiss };
    for (const [id, cells, score, error, reasons] of others) {
      const row = { id, cells, score, error, reasons, group, index: rows.length };
      rows.push(row);
      group.rows.push(row);
    }
    return group;
  };

  const groups = saved.groups.map(group => readGroup(group, false));
  const matched = rows.slice();
  const nearMisses = saved.nearMisses?.map(group => readGroup(group, true));
  const columns = saved.columns.map((column, index) => ({ ...column, index }));
  return { ...saved, columns, groups, nearMisses, matched, rows };
}

/**
 * @param {Row} row
 * @returns {Reason[]}
 */
function reasonsOf({ reasons = [] }) {
  return Array.from({ length: reasons.length / 3 }, (_, at) => ({
    source: report.terms[reasons[3 * at]],
    agreement: report.terms[reasons[3 * at + 1]],
    bits: reasons[3 * at + 2],
  }));
}

/**
 * A cell as the run saw it: empty for a filler, and undefined if the row's text is not known.
 * @param {Head} row
 * @param {Column} column
 */
function valueIn(row, { index, fillers }) {
  const text = row.cells?.[index];
  return text && fillers.includes(text) ? '' : text;
}

/**
 * Rounded down, so that only equal rows show a cosine of 1.000, and no near miss shows the cut.
 * @param {number} score
 */
function scoreText(score) {
  if (!report.byProbability) return (Math.floor(score * 1000 + 1e-6) / 1000).toFixed(3);
  return score > 0.995 ? '>99%' : `${Math.floor(score * 100 + 1e-6)}%`;
}

/** @param {string} text */
const isAscii = text => !/\P{ASCII}/u.test(text);

/**
 * Text without the case and accents that matching ignores too.
 * @param {string} text
 */
const fold = text => (isAscii(text) ? text : text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')).toLowerCase();

/**
 * @param {Head} row
 * @param {string[]} terms Folded.
 */
function matches(row, terms) {
  const text = row.folded ??= fold(`${row.id}\n${row.cells?.join('\n') ?? ''}`);
  return terms.every(term => text.includes(term));
}
