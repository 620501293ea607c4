// Finds the characters in which two cells differ. Words are lined up first, and characters only
// within words that resemble each other: characters alone match by chance all over unrelated text.

/** @typedef {{ left: string, right: string, same: boolean }} Piece */

const MOST_STEPS = 400_000;
const segmenter = new Intl.Segmenter();

/**
 * @param {string} text
 * @returns {string[]}
 */
const words = text => text.match(/[\p{L}\p{N}\p{M}]+|\s+|[^\p{L}\p{N}\p{M}\s]+/gu) ?? [];

/** @param {string} text */
const characters = text => isAscii(text) ? text.split('') : Array.from(segmenter.segment(text), part => part.segment);

/** @param {string} token */
const isWord = token => /^[\p{L}\p{N}]/u.test(token);

/** @param {string} token */
const spelling = token => token.trim() === '' ? ' ' : fold(token);

/**
 * The common subsequence of the greatest total length, as pairs of positions.
 * @param {string[]} left
 * @param {string[]} right
 */
function commonTokens(left, right) {
  const a = left.map(spelling), b = right.map(spelling);
  let start = 0, endA = a.length, endB = b.length;
  const pairs = [];
  while (start < endA && start < endB && a[start] === b[start]) pairs.push([start, start++]);
  while (start < endA && start < endB && a[endA - 1] === b[endB - 1]) endA--, endB--;

  const rows = endA - start, width = endB - start + 1;
  if (rows * width <= MOST_STEPS) {
    const best = new Uint32Array((rows + 1) * width);

    /** @type {(i: number, j: number) => number} */
    const gain = (i, j) => a[start + i] === b[start + j] ? best[(i + 1) * width + j + 1] + (a[start + i].length || 1) : 0;
    for (let i = rows - 1; i >= 0; i--) {
      for (let j = width - 2; j >= 0; j--) {
        best[i * width + j] = Math.max(gain(i, j), best[(i + 1) * width + j], best[i * width + j + 1]);
      }
    }
    for (let i = 0, j = 0; best[i * width + j] > 0;) {
      if (gain(i, j) === best[i * width + j]) pairs.push([start + i++, start + j++]);
      else if (best[(i + 1) * width + j] === best[i * width + j]) i++;
      else j++;
    }
  }
  while (endA < a.length) pairs.push([endA++, endB++]);
  return pairs;
}

/**
 * Both texts as a list of pieces, alternately shared and not.
 * @param {string[]} left
 * @param {string[]} right
 */
function align(left, right) {
  /** @type {Piece[]} */
  const pieces = [];
  let i = 0, j = 0;
  for (const [nextI, nextJ] of [...commonTokens(left, right), [left.length, right.length]]) {
    if (nextI > i || nextJ > j) {
      pieces.push({ left: left.slice(i, nextI).join(''), right: right.slice(j, nextJ).join(''), same: false });
    }
    if (nextI < left.length) extend(pieces, { left: left[nextI], right: right[nextJ], same: true });
    i = nextI + 1;
    j = nextJ + 1;
  }
  return pieces;
}

/**
 * @param {Piece[]} pieces
 * @param {Piece} piece
 */
function extend(pieces, piece) {
  const last = pieces.at(-1);
  if (last?.same === piece.same) {
    last.left += piece.left;
    last.right += piece.right;
  } else {
    pieces.push(piece);
  }
}

/**
 * A shared scrap between two differences is chance, and reads better as part of them.
 * @param {Piece[]} pieces
 * @param {(text: string) => boolean} isScrap
 */
function absorb(pieces, isScrap) {
  /** @type {Piece[]} */
  const result = [];
  pieces.forEach((piece, at) => {
    const between = at > 0 && at < pieces.length - 1;
    extend(result, { ...piece, same: piece.same && !(between && isScrap(piece.left)) });
  });
  return result;
}

/** @param {Piece} piece */
function refine(piece) {
  if (piece.same || !piece.left || !piece.right) return [piece];
  const pieces = absorb(align(characters(piece.left), characters(piece.right)), text => text.length < 2);
  const shared = pieces.reduce((sum, part) => sum + (part.same ? part.left.length : 0), 0);
  const lengths = [piece.left.length, piece.right.length];
  const alike = 2 * shared >= Math.max(...lengths) || (shared >= 0.6 * Math.min(...lengths) && pieces.length <= 4);
  return alike ? pieces : [piece];
}

/**
 * The nodes that show `text`, with what sets it apart from `other` marked.
 * @param {string} text
 * @param {string} other
 * @returns {Child[]}
 */
function highlight(text, other) {
  if (text === other) return [text];
  const pieces = absorb(align(words(text), words(other)), shared => shared.trim() === '');

  // A word that both have, but not in the same place, is only out of order.
  const loose = (/** @type {'left' | 'right'} */ side) =>
    pieces.filter(piece => !piece.same).flatMap(piece => words(piece[side])).filter(isWord).map(fold);
  const theirs = new Set(loose('right')), moved = new Set(loose('left').filter(word => theirs.has(word)));
  const isMoved = (/** @type {string} */ token) => moved.has(fold(token));

  return pieces.flatMap(piece => {
    const hasMoved = !piece.same && words(`${piece.left} ${piece.right}`).some(isMoved);
    return hasMoved ? highlightMoved(piece.left, isMoved) : refine(piece).flatMap(highlightPiece);
  });
}

/**
 * @param {Piece} piece
 * @returns {Child[]}
 */
function highlightPiece({ left, right, same }) {
  if (same) return left === right ? [left] : highlightMinor(left, right);
  if (left) return [element('mark', '', left)];
  return [Object.assign(element('mark', 'gap'), { title: `Left out: ${right.slice(0, 200)}` })];
}

/**
 * @param {string} text
 * @param {(token: string) => boolean} isMoved
 */
function highlightMoved(text, isMoved) {
  /** @type {Piece[]} */
  const runs = [];
  for (const token of words(text)) extend(runs, { left: token, right: '', same: isMoved(token) || !isWord(token) });
  return absorb(runs, shared => shared.trim() === '').map(run => element('mark', run.same ? 'minor' : '', run.left));
}

/**
 * For texts that differ only in case, accents or the kind of white space.
 * @param {string} text
 * @param {string} other
 * @returns {Child[]}
 */
function highlightMinor(text, other) {
  /** @param {string} whole */
  const split = whole => words(whole).flatMap(word => word.trim() === '' ? [word] : characters(word));
  const theirs = split(other);

  /** @type {Piece[]} */
  const runs = [];
  split(text).forEach((mine, at) => extend(runs, { left: mine, right: '', same: mine === theirs[at] }));
  return runs.map(run => run.same ? run.left : element('mark', 'minor', run.left));
}
