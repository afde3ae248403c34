// @ts-check
// Which statements a query finds, best first.
//
// It finds those that have the most of its terms. They are ordered by points: for how well they match, and the
// rank that render/site/searching.py has given each.

/** @typedef {{words: Encoded, symbols: Encoded, ranks: number[]}} SearchData */

/**
 * @typedef {object} Found
 * @property {number[]} numbers
 * @property {boolean} isPartial whether no statement has all that was asked for
 * @property {boolean} isCut whether there may be more
 */

const POINTS = {
  words: 10, // if every word is in the first sentence
  formula: 20, // if the conclusion is the formula
  focus: 4, // if the first sentence has no other words
  phrase: 4, // if the words stand together
  defines: 4, // if it is a definition, and the words describe its syntax
  lacking: -3, // if it lacks a term that others have
  doubling: -0.4, // each time that the length of its formulas doubles
  symbolUsed: 0.2, // each time that the uses of what it defines double
  labelBegun: 11, // times the share of the label that was typed
  introduces: 100, // the symbol that was typed
  label: 1000,
};
const FEW = 20; // if fewer statements have the most terms, those that lack one are shown too
const MOST_CONFIRMED = 200; // matches of a wildcard, which have to be parsed; and five times as many tries

class Ranking {
  /**
   * Until `data` has arrived, only labels are searched.
   * @param {Statements} library
   * @param {SearchData} [data]
   */
  constructor(library, data) {
    this.grammar = library.grammar;
    this.terms = new Terms(library, data);
    const { lines } = this.terms.formulas;
    this.ranks = Float32Array.from(library.labels, (_, number) =>
      data ? data.ranks[number] + POINTS.doubling * Math.log2(10 + lines[number].length) : 0,
    );
    // Few proofs cite a definition, so it also ranks by the statements that use its symbol.
    const { formulas, numbers } = this.terms;
    const raised = new Set();
    for (const [constant, [syntax]] of this.grammar.holders) {
      const number = numbers.get(syntax.definitions.at(-1) ?? "");
      if (number === undefined || raised.has(number)) continue;
      raised.add(number);
      this.ranks[number] +=
        POINTS.symbolUsed * Math.log2(1 + (formulas.holders[formulas.codeOf(constant)]?.length ?? 0));
    }
  }

  /**
   * @param {string} query
   * @returns {Found}
   */
  find(query) {
    const pieces = query.normalize("NFC").trim().split(/\s+/);
    const terms = this.terms.of(pieces);
    const required = terms.some((term) => !term.isOptional)
      ? terms.filter((term) => !term.isOptional)
      : terms;
    const named = pieces.length === 1 ? this.named(pieces[0]) : new Map();
    const counts = new Uint8Array(this.ranks.length);
    for (const { strengths } of required) {
      for (let number = 0; number < counts.length; number++) if (strengths[number]) counts[number]++;
    }
    for (const number of named.keys()) counts[number] = required.length || 1;
    /** @type {number[][]} the statements that have one term, two terms, and so on */
    const tiers = [];
    for (let number = 0; number < counts.length; number++)
      if (counts[number]) (tiers[counts[number]] ??= []).push(number);
    const most = tiers.length - 1;
    const best = tiers[most] ?? [];
    const lacking = best.length < FEW ? worthShowing(tiers[most - 1] ?? [], required) : [];
    const numbers = best.concat(lacking);
    const points = this.points(numbers, terms);
    for (const number of lacking) points[number] += POINTS.lacking;
    for (const [number, more] of named) points[number] += more;
    numbers.sort((one, other) => points[other] - points[one] || one - other);
    const isPartial = !named.size && (most < required.length || terms.some((term) => term.isRemnant));
    return { isPartial, ...confirmed(numbers, terms) };
  }

  /**
   * Points for the statements that a query of one piece names: by their label, or by a symbol that they introduce.
   * @param {string} piece
   */
  named(piece) {
    const { lowerLabels, numbers, spelling, formulas } = this.terms;
    /** @type {Map<number, number>} */
    const points = new Map();
    /** @type {(label: string, more: number) => void} */
    const give = (label, more) => {
      const number = numbers.get(label);
      if (number !== undefined) points.set(number, Math.max(points.get(number) ?? 0, more));
    };
    const lower = piece.toLowerCase();
    lowerLabels.forEach((label, number) => {
      if (label === lower) points.set(number, POINTS.introduces / 2);
      else if (label.startsWith(lower)) points.set(number, (POINTS.labelBegun * lower.length) / label.length);
    });
    const exact = spelling.constants.get(piece);
    for (const code of exact ?? spelling.caseless.get(lower) ?? []) {
      const symbol = formulas.vocabulary[code];
      const worth = POINTS.introduces * (symbol === piece ? 2 : exact ? 1 : 0.25);
      const syntax = this.grammar.holders.get(symbol)?.at(0);
      if (syntax) give(syntax.label, worth + 20);
      for (const definition of syntax?.definitions ?? []) give(definition, worth);
    }
    give(piece, POINTS.label);
    return points;
  }

  /**
   * The points of the statements `numbers`. The rarer a term is, the more it weighs.
   * @param {number[]} numbers
   * @param {Term[]} terms
   */
  points(numbers, terms) {
    const { descriptions } = this.terms;
    const points = this.ranks.slice();
    const rarities = terms.map(({ strengths }) => Math.log(2 + points.length / (1 + sum(strengths))));
    terms.forEach(({ strengths, patterns }, place) => {
      const weight = ((patterns ? POINTS.formula : POINTS.words) * rarities[place]) / sum(rarities);
      for (const number of numbers) points[number] += weight * strengths[number];
    });
    const words = terms.flatMap((term) => (term.likenesses ? [term.likenesses] : []));
    if (!words.length || !descriptions.lines.length) return points;
    const answers = new Uint32Array(descriptions.vocabulary.length);
    words.forEach((likenesses, bit) => likenesses.forEach((_, code) => (answers[code] |= 1 << bit)));
    for (const number of numbers) {
      const { focus, phrase } = descriptions.closeness(number, answers, words.length);
      points[number] += POINTS.focus * focus + POINTS.phrase * phrase;
    }
    for (const { label, definitions } of this.grammar.axioms.values()) {
      const [syntax, definition] = [label, definitions.at(-1) ?? label].map(
        (each) => this.terms.numbers.get(each) ?? 0,
      );
      if (terms.every(({ strengths }) => strengths[syntax] > PLACES.later))
        points[definition] += POINTS.defines;
    }
    return points;
  }
}

/**
 * Which of the statements that lack a term are still worth showing. Of only two terms, they must have the rarer.
 * @param {number[]} numbers
 * @param {Term[]} terms
 */
function worthShowing(numbers, terms) {
  if (terms.length !== 2) return numbers;
  const [one, other] = terms.map(({ strengths }) => strengths);
  const rarer = sum(one.map(Math.sign)) < sum(other.map(Math.sign)) ? one : other;
  return numbers.filter((number) => rarer[number]);
}

/** @param {ArrayLike<number>} numbers */
function sum(numbers) {
  let total = 0;
  for (let at = 0; at < numbers.length; at++) total += numbers[at];
  return total;
}

/**
 * Drop the statements in which a wildcard took something that is no subformula. Only the best are parsed.
 * @param {number[]} numbers
 * @param {Term[]} terms
 */
function confirmed(numbers, terms) {
  const doubtful = terms.filter((term) => term.patterns?.some((pattern) => pattern.hasWildcards));
  if (!doubtful.length) return { numbers, isCut: false };
  const kept = [];
  for (const [tries, number] of numbers.entries()) {
    if (kept.length === MOST_CONFIRMED || tries === 5 * MOST_CONFIRMED) return { numbers: kept, isCut: true };
    /** @param {Term} term */
    const holds = ({ strengths, patterns }) =>
      !strengths[number] || patterns?.some((each) => each.confirms(number));
    if (doubtful.every(holds)) kept.push(number);
  }
  return { numbers: kept, isCut: false };
}
