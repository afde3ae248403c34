// @ts-check
// Which statements a query finds, best first.
//
// A query is a list of terms, each a word, a symbol or a formula. The statements that have the most terms are
// found. They are ordered by points: for how well they match, and the rank from render/site/searching.py.

/**
 * @typedef {object} Term
 * @property {string} text
 * @property {Float32Array} strengths for each statement, how well it has the term: from 0 to about 1
 * @property {Float32Array} [likenesses] if it is a word: for each word of the vocabulary, how well that answers it
 * @property {Pattern} [pattern] if it is a formula
 * @property {boolean} [isOptional] whether a statement without it is found all the same
 * @property {boolean} [isRemnant] whether it is a symbol of a formula that no statement has
 */

/**
 * @typedef {object} Found
 * @property {number[]} numbers
 * @property {boolean} isPartial whether no statement has all that was asked for
 * @property {boolean} isCut whether there may be more
 */

const POINTS = { match: 10, formula: 20, focus: 4, phrase: 4, labelBegun: 11, introduces: 100, label: 1000 };
// How well a statement has a word that is not in its description.
const ELSEWHERE = { asSymbol: 0.55, inLabel: 0.35, asNotation: 0.4 };
const MOST_TERMS = 12;
const MOST_CONFIRMED = 200; // matches of a wildcard, which have to be parsed; and ten times as many tries
const NO_TEXTS = { vocabulary: [], text: "" };

class Ranking {
  /**
   * Until `data` has arrived, only labels are searched.
   * @param {Statements} library
   * @param {{words: Encoded, symbols: Encoded, ranks: number[]}} [data]
   */
  constructor({ labels, grammar }, data) {
    this.labels = labels;
    this.grammar = grammar;
    this.lower = labels.map((label) => label.toLowerCase());
    this.numbers = new Map(labels.map((label, number) => [label, number]));
    this.ranks = data?.ranks ?? [];
    this.descriptions = new Descriptions(data?.words ?? NO_TEXTS);
    this.formulas = new Formulas(data?.symbols ?? NO_TEXTS, grammar);
    this.spelling = new Spelling(this.formulas);
  }

  /**
   * @param {string} query
   * @returns {Found}
   */
  find(query) {
    const pieces = query.normalize("NFC").trim().split(/\s+/);
    const terms = this.terms(pieces);
    const required = terms.some((term) => !term.isOptional)
      ? terms.filter((term) => !term.isOptional)
      : terms;
    const named = pieces.length === 1 ? this.named(pieces[0]) : new Map();
    const counts = new Uint8Array(this.labels.length);
    for (const { strengths } of required)
      strengths.forEach((strength, number) => strength && counts[number]++);
    const most = named.size && required.length ? required.length : counts.reduce((a, b) => Math.max(a, b), 1);
    const numbers = [...counts.keys()].filter((number) => counts[number] === most || named.has(number));
    const points = this.points(numbers, terms, named);
    numbers.sort((one, other) => points[other] - points[one] || one - other);
    const isPartial = !named.size && (most < required.length || terms.some((term) => term.isRemnant));
    return { isPartial, ...this.confirmed(numbers, terms) };
  }

  /**
   * Pieces in a row that read as symbols are one formula, unless they may just as well be words.
   * @param {string[]} pieces
   * @returns {Term[]}
   */
  terms(pieces) {
    const readings = pieces.map((piece) => this.spelling.split(piece));
    const terms = [];
    for (let start = 0, end = 1; start < pieces.length && terms.length < MOST_TERMS; start = end++) {
      while (readings[start] && readings[end]) end++;
      const run = pieces.slice(start, end);
      const tokens = readings.slice(start, end).flatMap((reading) => reading ?? []);
      const hasSigns = run.some((piece) => /[^A-Za-z0-9]/.test(piece));
      const isFormula =
        hasSigns || (run.length === pieces.length && tokens.some((token) => token.isVariable));
      if (isFormula && tokens.length > 1) terms.push(...this.formulaTerms(tokens));
      else
        terms.push(
          ...run.slice(0, MOST_TERMS).flatMap((piece) => this.pieceTerms(piece, pieces.length === 1)),
        );
    }
    return terms.slice(0, MOST_TERMS);
  }

  /**
   * A formula as it is typed; failing that, without its round brackets; failing that, its constants one by one.
   * @param {Token[]} tokens
   * @returns {Term[]}
   */
  formulaTerms(tokens) {
    const bare = tokens.filter(({ text }) => text !== "(" && text !== ")");
    for (const each of bare.length < tokens.length ? [tokens, bare] : [tokens]) {
      if (each.every((token) => token.isWildcard)) continue;
      const pattern = new Pattern(each, this.formulas);
      const strengths = pattern.strengths();
      if (strengths.some(Boolean)) return [{ text: "", strengths, pattern }];
    }
    const constants = new Map(
      bare.filter((each) => !each.isVariable && !each.isWildcard).map((each) => [each.text, each]),
    );
    return [...constants.values()]
      .slice(0, MOST_TERMS)
      .map(({ text, codes }) => ({ ...this.wordTerm(text, codes), isRemnant: true }));
  }

  /**
   * @param {string} piece
   * @param {boolean} isAlone
   * @returns {Term[]}
   */
  pieceTerms(piece, isAlone) {
    const words = wordsOf(piece);
    const token = this.spelling.token(piece);
    const isSlight = (/** @type {string} */ word) => !isAlone && STOP_WORDS.has(word);
    if (token?.codes.length && !isSlight(piece)) return [this.wordTerm(piece, token.codes)];
    if (token && isAlone) return [this.wordTerm(piece, [this.formulas.codes.get(piece) ?? -1])];
    const kept = words.filter((word) => !isSlight(word) && (words.length === 1 || !STOP_WORDS.has(word)));
    return kept
      .slice(0, MOST_TERMS)
      .map((word) => this.wordTerm(word, this.spelling.caseless.get(word) ?? []));
  }

  /**
   * A word or a symbol. It may be in a statement's description, its formulas or its label.
   * @param {string} text
   * @param {number[]} codes the symbols that it may be
   * @returns {Term}
   */
  wordTerm(text, codes) {
    const { descriptions, formulas } = this;
    const word = text.toLowerCase();
    const strengths = new Float32Array(this.labels.length);
    /** @type {(strength: number, holds: (number: number) => unknown) => void} */
    const add = (strength, holds) => {
      for (let number = 0; number < strengths.length; number++) {
        if (holds(number)) strengths[number] = Math.max(strengths[number] + 0.2 * strength, strength);
      }
    };
    const having = (/** @type {number[]} */ symbols) => {
      const found = symbols.length ? formulas.having(symbols) : [];
      return (/** @type {number} */ number) => found[number];
    };
    if (!/^[\p{L}\p{N}]+$/u.test(word) || /[ℂ-ℤ]/.test(text)) {
      add(1, having(codes));
      return { text, strengths };
    }
    const likenesses = descriptions.likenesses(word);
    strengths.set(descriptions.strengths(likenesses));
    const notations = this.notationFor(strengths).filter((code) => !codes.includes(code));
    add(ELSEWHERE.asSymbol, having(codes));
    add(ELSEWHERE.asNotation, having(notations));
    if (word.length > 1) add(ELSEWHERE.inLabel, (number) => this.lower[number].includes(word));
    return { text, strengths, likenesses, isOptional: OPTIONAL_STEMS.has(stem(word)) };
  }

  /**
   * The constants that a word names, as "factorial" names `!`: the first sentence on their syntax has it.
   * A word that would name many, such as "function", names none.
   * @param {Float32Array} strengths of the word in each description
   */
  notationFor(strengths) {
    const isNamed = (/** @type {string} */ label) => strengths[this.numbers.get(label) ?? -1] > PLACES.later;
    const named = [...this.grammar.holders].filter(([, [{ label }]]) => isNamed(label));
    const constants = named
      .map(([constant]) => constant)
      .filter((constant) => this.grammar.introducing(constant));
    return constants.length > 8 ? [] : constants.map((constant) => this.formulas.codes.get(constant) ?? -1);
  }

  /**
   * Points for the statements that a query of one piece names: by their label, or by a symbol that they introduce.
   * @param {string} piece
   */
  named(piece) {
    /** @type {Map<number, number>} */
    const points = new Map();
    /** @type {(label: string, more: number) => void} */
    const give = (label, more) => {
      const number = this.numbers.get(label);
      if (number !== undefined) points.set(number, Math.max(points.get(number) ?? 0, more));
    };
    const lower = piece.toLowerCase();
    this.lower.forEach((label, number) => {
      if (label === lower) points.set(number, POINTS.introduces / 2);
      else if (label.startsWith(lower)) points.set(number, (POINTS.labelBegun * lower.length) / label.length);
    });
    const exact = this.spelling.constants.get(piece);
    for (const code of exact ?? this.spelling.caseless.get(lower) ?? []) {
      const symbol = this.formulas.vocabulary[code];
      const worth = POINTS.introduces * (symbol === piece ? 2 : exact ? 1 : 0.3);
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
   * @param {Map<number, number>} named
   */
  points(numbers, terms, named) {
    const count = this.labels.length;
    const rarities = terms.map(({ strengths }) =>
      Math.log(2 + count / (1 + strengths.reduce((a, b) => a + b, 0))),
    );
    const whole = rarities.reduce((sum, rarity) => sum + rarity, 0);
    const weights = terms.map(
      ({ pattern }, place) => ((pattern ? POINTS.formula : POINTS.match) * rarities[place]) / whole,
    );
    const words = terms.flatMap((term) => (term.likenesses ? [term.likenesses] : []));
    const answers = new Uint32Array(this.descriptions.vocabulary.length);
    words.forEach((likenesses, bit) =>
      likenesses.forEach((each, code) => each && (answers[code] |= 1 << bit)),
    );
    const points = new Float32Array(count);
    for (const number of numbers) {
      let total = (this.ranks[number] ?? 0) + (named.get(number) ?? 0);
      terms.forEach((term, place) => (total += weights[place] * term.strengths[number]));
      if (words.length && this.descriptions.lines[number]) {
        const { focus, phrase } = this.descriptions.closeness(number, answers, words.length);
        total += POINTS.focus * focus + POINTS.phrase * phrase;
      }
      points[number] = total - 0.4 * Math.log2(10 + (this.formulas.lines[number]?.length ?? 0)); // simple ones first
    }
    return points;
  }

  /**
   * Drop the statements in which a wildcard took something that is no subformula. Only the best are parsed.
   * @param {number[]} numbers
   * @param {Term[]} terms
   */
  confirmed(numbers, terms) {
    const doubtful = terms.filter((term) => term.pattern?.hasWildcards);
    if (!doubtful.length) return { numbers, isCut: false };
    const kept = [];
    for (const [tries, number] of numbers.entries()) {
      if (kept.length === MOST_CONFIRMED || tries === 10 * MOST_CONFIRMED)
        return { numbers: kept, isCut: true };
      if (doubtful.every(({ strengths, pattern }) => !strengths[number] || pattern?.confirms(number)))
        kept.push(number);
    }
    return { numbers: kept, isCut: false };
  }
}
