// @ts-check
// A query as a list of terms. Each is a word, a symbol or a formula, and knows which statements have it.

/**
 * @typedef {object} Term
 * @property {Float32Array} strengths for each statement, how well it has the term: from 0 to about 1
 * @property {Map<number, number>} [likenesses] if it is a word: the words of descriptions that answer it
 * @property {Pattern[]} [patterns] if it is a formula: as it was typed, and perhaps with its sides swapped
 * @property {boolean} [isOptional] whether a statement without it is found all the same
 * @property {boolean} [isRemnant] whether it is a symbol of a formula that no statement has
 */

// How well a statement has a word that is not in its description.
const ELSEWHERE = { asSymbol: 0.55, inLabel: 0.35, asNotation: 0.5 };
const SWAPPED = 0.85; // how well it has an equation whose sides it has the other way round
const MOST_TERMS = 12;
const MOST_NAMED = 8; // constants that one word may name
const SAMPLED = 40; // matches of a wildcard that are parsed, to see whether the formula occurs at all
const NO_TEXTS = { vocabulary: [], text: "" };

class Terms {
  /**
   * @param {Statements} library
   * @param {SearchData} [data]
   */
  constructor({ labels, grammar }, data) {
    this.grammar = grammar;
    this.lowerLabels = labels.map((label) => label.toLowerCase());
    this.numbers = new Map(labels.map((label, number) => [label, number]));
    this.descriptions = new Descriptions(data?.words ?? NO_TEXTS);
    this.formulas = new Formulas(data?.symbols ?? NO_TEXTS, grammar);
    this.spelling = new Spelling(this.formulas);
    this.variants = new Variants(this.spelling);
  }

  /**
   * Pieces in a row that read as symbols are one formula, unless they may just as well be words.
   * @param {string[]} pieces the query, split at its spaces
   * @returns {Term[]}
   */
  of(pieces) {
    const readings = pieces.map((piece) => this.spelling.split(piece));
    const terms = [];
    const seen = new Set();
    for (let start = 0, end = 1; start < pieces.length && terms.length < MOST_TERMS; start = end++) {
      while (readings[start] && readings[end]) end++;
      const run = pieces.slice(start, end);
      const tokens = readings.slice(start, end).flatMap((reading) => reading ?? []);
      const hasSigns = run.some((piece) => /[^A-Za-z0-9]/.test(piece));
      const isAll = run.length === pieces.length && tokens.some((token) => token.isVariable);
      if ((hasSigns || isAll) && tokens.length > 1)
        terms.push(...this.ofFormula(this.variants.upright(tokens)));
      else {
        const fresh = run.filter((piece) => !seen.has(piece) && seen.add(piece)).slice(0, MOST_TERMS);
        terms.push(...fresh.flatMap((piece) => this.ofPiece(piece, pieces.length === 1)));
      }
    }
    return terms.slice(0, MOST_TERMS);
  }

  /**
   * A formula as it is typed; failing that, without its round brackets; failing that, its constants one by
   * one, where those statements come first that end in the same symbols in another order.
   * @param {Token[]} tokens
   * @returns {Term[]}
   */
  ofFormula(tokens) {
    const bare = tokens.filter(({ text }) => text !== "(" && text !== ")");
    for (const each of bare.length < tokens.length ? [tokens, bare] : [tokens]) {
      if (each.every((token) => token.isWildcard)) continue;
      const patterns = [each, ...this.variants.mirrored(each)].map(
        (order) => new Pattern(order, this.formulas, this.variants.isImplication),
      );
      const [strengths, mirrored] = patterns.map((pattern) => pattern.strengths());
      mirrored?.forEach((strength, number) => (strengths[number] ||= SWAPPED * strength));
      if (isMet(strengths, patterns)) return [{ strengths, patterns }];
    }
    const symbols = bare.filter(({ text }) => text !== ",");
    const constants = symbols.filter((each) => !each.isVariable && !each.isWildcard);
    const remnants = [...new Map(constants.map(({ text, codes }) => [text, codes]))]
      .slice(0, MOST_TERMS - 1)
      .map(([text, codes]) => ({ ...this.ofWord(text, codes), isRemnant: true }));
    const likeness = { strengths: this.formulas.endingsLike(symbols), patterns: [], isOptional: true };
    return remnants.length ? [...remnants, likeness] : [];
  }

  /**
   * @param {string} piece
   * @param {boolean} isAlone
   * @returns {Term[]}
   */
  ofPiece(piece, isAlone) {
    const token = this.spelling.token(piece);
    if (token?.codes.length && (isAlone || !STOP_WORDS.has(piece))) return [this.ofWord(piece, token.codes)];
    if (token && isAlone) return [this.ofWord(piece, [this.formulas.codeOf(piece)])];
    const words = wordsOf(piece);
    const kept = isAlone && words.length === 1 ? words : words.filter((word) => !STOP_WORDS.has(word));
    return kept.slice(0, MOST_TERMS).map((word) => this.ofWord(word, this.spelling.caseless.get(word) ?? []));
  }

  /**
   * A word or a symbol. It may be in a statement's description, its formulas or its label.
   * @param {string} text
   * @param {number[]} codes the symbols that it may be
   * @returns {Term}
   */
  ofWord(text, codes) {
    const { descriptions, formulas, lowerLabels } = this;
    const word = text.toLowerCase();
    const strengths = new Float32Array(lowerLabels.length);
    /** @type {(strength: number, numbers: number[]) => void} */
    const add = (strength, numbers) => {
      for (const number of numbers)
        strengths[number] = Math.max(strengths[number] + 0.2 * strength, strength);
    };
    if (!/^[\p{L}\p{N}]+$/u.test(word) || DOUBLE_STRUCK.test(text)) {
      add(1, formulas.havingAny(codes));
      return { strengths };
    }
    const likenesses = descriptions.likenesses(word);
    strengths.set(descriptions.strengths(likenesses));
    const notations = this.namedBy(strengths).filter((code) => !codes.includes(code));
    add(ELSEWHERE.asSymbol, formulas.havingAny(codes));
    add(ELSEWHERE.asNotation, formulas.havingAny(notations));
    const labelled = [];
    for (let number = 0; word.length > 1 && number < lowerLabels.length; number++) {
      if (lowerLabels[number].includes(word)) labelled.push(number);
    }
    add(ELSEWHERE.inLabel, labelled);
    return { strengths, likenesses, isOptional: OPTIONAL_STEMS.has(stem(word)) };
  }

  /**
   * The constants that a word names, as "factorial" names `!`: the first sentence on their syntax has it.
   * A word that would name many, such as "function", names none.
   * @param {Float32Array} strengths of the word in each description
   */
  namedBy(strengths) {
    const codes = [];
    for (const constant of this.grammar.holders.keys()) {
      const number = this.numbers.get(this.grammar.introducing(constant)?.label ?? "");
      if (number !== undefined && strengths[number] > PLACES.later)
        codes.push(this.formulas.codeOf(constant));
    }
    return codes.length > MOST_NAMED ? [] : codes;
  }
}

/**
 * Whether any statement has a formula. With wildcards, one of the best matches must hold when it is parsed.
 * @param {Float32Array} strengths
 * @param {Pattern[]} patterns
 */
function isMet(strengths, patterns) {
  if (!patterns.some((pattern) => pattern.hasWildcards)) return strengths.some(Boolean);
  const best = [...strengths.keys()].filter((number) => strengths[number]);
  best.sort((one, other) => strengths[other] - strengths[one]);
  return best.slice(0, SAMPLED).some((number) => patterns.some((pattern) => pattern.confirms(number)));
}
