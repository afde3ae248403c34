// @ts-check
// Finding a formula within statements. Its variables may be renamed, and a wildcard stands for any subformula.
//
// A statement may have round brackets that the query leaves out, so `a+b=b+a` finds `( A + B ) = ( B + A )`.
// It may also have a typecode, and the sign between a function and its argument.

const APPLICATION = "`";
const MOVES_A_SYMBOL = 30; // after so many, a statement is given up: several wildcards can take very long
const DEEPEST = 2 ** 30; // of `open` below

class Formulas extends Texts {
  /**
   * @param {Encoded} encoded
   * @param {Grammar} grammar
   */
  constructor(encoded, grammar) {
    super(encoded);
    this.grammar = grammar;
    const codeOf = (/** @type {string} */ symbol) => this.codes.get(symbol) ?? -1;
    this.opener = codeOf("(");
    this.closer = codeOf(")");
    this.isVariable = Uint8Array.from(this.vocabulary, (symbol) => Number(notation.variables.has(symbol)));
    this.isOptional = new Uint8Array(this.vocabulary.length);
    for (const code of [codeOf(APPLICATION), ...this.lines.map((line) => line[0])]) this.isOptional[code] = 1;
    /** How a symbol changes the depth of brackets. A pair counts only if every syntax axiom balances it. */
    this.nesting = new Int8Array(this.vocabulary.length);
    for (const [opener, closer] of BRACKETS) {
      /** @type {(symbol: string) => string} */
      const holders = (symbol) => (grammar.holders.get(symbol) ?? []).map(({ label }) => label).join(" ");
      if (holders(opener) !== holders(closer)) continue;
      [this.nesting[codeOf(opener)], this.nesting[codeOf(closer)]] = [1, -1];
    }
  }

  /**
   * Whether some symbols are a whole subformula. Without any syntax, balanced brackets must do.
   * @param {Int32Array} codes
   */
  isSubformula(codes) {
    const symbols = Array.from(codes, (code) => this.vocabulary[code]);
    return !this.grammar.axioms.size || this.grammar.parse(symbols) !== undefined;
  }
}

class Pattern {
  /** @type {Int32Array} the statement that is being tried */
  line = new Int32Array();
  moves = 0;
  /** Parsing is slow, so a wildcard takes any balanced symbols until `confirms` asks for more. */
  parses = false;

  /**
   * @param {Token[]} tokens
   * @param {Formulas} formulas
   */
  constructor(tokens, formulas) {
    this.formulas = formulas;
    // A bare wildcard at either end says only that something is there, perhaps within a bracket.
    const isBare = (/** @type {Token} */ token) => token.isWildcard && !/^\?./.test(token.text);
    const [first, last] = [
      tokens.findIndex((each) => !isBare(each)),
      tokens.findLastIndex((each) => !isBare(each)),
    ];
    this.startsOpen = first > 0;
    this.endsOpen = last < tokens.length - 1;
    this.tokens = tokens.slice(first, last + 1);
    this.hasWildcards = this.tokens.some((token) => token.isWildcard);
    const texts = this.tokens.map((token) => token.text);
    /** For each token, the first that has the same name. */
    this.namesakes = this.tokens.map((token, place) => (isBare(token) ? place : texts.indexOf(token.text)));
    /** Where each token matched: from and to. */
    this.starts = new Int32Array(texts.length);
    this.ends = new Int32Array(texts.length);
  }

  /** For each statement, how well it matches, from 0 to 1: best if its conclusion is little else. */
  strengths() {
    const { formulas, tokens } = this;
    const needed = tokens.filter((token) => !token.isVariable && !token.isWildcard);
    const rarest = [...new Map(needed.map(({ text, codes }) => [text, codes])).values()]
      .sort((one, other) => formulas.counts[one[0]] - formulas.counts[other[0]])
      .slice(0, 3)
      .map((codes) => formulas.having(codes));
    const found = new Float32Array(formulas.lines.length);
    formulas.lines.forEach((line, number) => {
      const end = rarest.every((having) => having[number]) ? this.endIn(line) : 0;
      if (!end) return;
      const inConclusion = !line.includes(formulas.break, end);
      const isLast = this.endsOpen
        ? inConclusion
        : line.subarray(end).every((code) => code === formulas.closer);
      const share = Math.min(1, (1.5 * tokens.length) / line.length);
      found[number] = 0.2 + 0.15 * Number(inConclusion) + 0.25 * Number(isLast) + 0.4 * Math.sqrt(share);
    });
    return found;
  }

  /**
   * Whether a statement still matches when each wildcard must be a true subformula.
   * @param {number} number
   */
  confirms(number) {
    this.parses = true;
    return this.endIn(this.formulas.lines[number]) > 0;
  }

  /**
   * Where the last match in a statement ends, or 0.
   * @param {Int32Array} line
   */
  endIn(line) {
    [this.line, this.moves] = [line, MOVES_A_SYMBOL * line.length];
    for (let start = line.length - 1; start >= 0 && this.moves > 0; start--) {
      const end = this.match(0, start, 1);
      if (end) return end;
    }
    return 0;
  }

  /**
   * Where the tokens from `place` on end, if they match from the symbol `at`; otherwise 0.
   * @param {number} place
   * @param {number} at
   * @param {number} open a 1, and then a bit for each open round bracket, which is 1 if the query has it too
   * @returns {number}
   */
  match(place, at, open) {
    const { line, formulas, tokens } = this;
    if (place === tokens.length && (open === 1 || open & 1 || this.endsOpen)) return at;
    if (at === line.length || this.moves-- < 0 || open >= DEEPEST) return 0;
    const code = line[at];
    const end = place < tokens.length ? this.take(place, at, open) : 0;
    if (end) return end;
    if (code === formulas.closer) {
      if (open === 1) return this.startsOpen && place ? this.match(place, at + 1, open) : 0;
      return open & 1 ? 0 : this.match(place, at + 1, open >> 1);
    }
    if (place === tokens.length) return 0;
    if (code === formulas.opener) return this.match(place, at + 1, open << 1);
    return place && formulas.isOptional[code] ? this.match(place, at + 1, open) : 0;
  }

  /**
   * Like `match`, where the token at `place` must start at this very symbol.
   * @param {number} place
   * @param {number} at
   * @param {number} open
   */
  take(place, at, open) {
    const { line, formulas, starts } = this;
    const [token, code, namesake] = [this.tokens[place], line[at], this.namesakes[place]];
    if (token.isWildcard) return this.takeSubformula(place, at, open);
    if (token.isVariable) {
      // The same name must be the same symbol, and different names different ones.
      if (namesake < place && line[starts[namesake]] !== code) return 0;
      if (!formulas.isVariable[code] && !token.codes.includes(code)) return 0;
      for (let other = 0; other < place && namesake === place; other++) {
        if (this.tokens[other].isVariable && line[starts[other]] === code) return 0;
      }
    } else if (!token.codes.includes(code) || (code === formulas.closer && !(open & 1))) return 0;
    starts[place] = at;
    const next =
      code === formulas.opener ? (open << 1) + 1 : code === formulas.closer ? open >> 1 || 1 : open;
    return this.match(place + 1, at + 1, next);
  }

  /**
   * @param {number} place
   * @param {number} at
   * @param {number} open
   */
  takeSubformula(place, at, open) {
    const { line, formulas, starts, ends } = this;
    const namesake = this.namesakes[place];
    if (namesake < place) {
      const length = ends[namesake] - starts[namesake];
      for (let each = 0; each < length; each++)
        if (line[at + each] !== line[starts[namesake] + each]) return 0;
      return this.match(place + 1, at + length, open);
    }
    for (let to = at, depth = 0; to < line.length && line[to] !== formulas.break && this.moves-- > 0;) {
      depth += formulas.nesting[line[to++]];
      if (depth < 0) break;
      if (depth > 0) continue;
      starts[place] = at;
      ends[place] = to;
      const end = this.match(place + 1, to, open);
      if (end && (!this.parses || formulas.isSubformula(line.subarray(at, to)))) return end;
    }
    return 0;
  }
}
