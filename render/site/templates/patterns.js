// @ts-check
// Finding a formula within statements. Its variables may be renamed, and a wildcard stands for any subformula.
//
// A statement may have round brackets that the query leaves out, so `a+b=b+a` finds `( A + B ) = ( B + A )`.
// It may also have a typecode, and the sign between a function and its argument.

const APPLICATION = "`";
// Wildcards can take very long. These are the lengths that they may try in all, and at the least in a statement.
const MOST_TRIES = 3_000_000;
const LEAST_TRIES = 100;
const DEEPEST = 2 ** 30; // of `open` below

class Formulas extends Texts {
  /**
   * @param {Encoded} encoded
   * @param {Grammar} grammar
   */
  constructor(encoded, grammar) {
    super(encoded);
    this.grammar = grammar;
    this.opener = this.codeOf("(");
    this.closer = this.codeOf(")");
    this.isVariable = Uint8Array.from(this.vocabulary, (symbol) => Number(notation.variables.has(symbol)));
    this.isOptional = new Uint8Array(this.vocabulary.length);
    this.isOptional[this.codeOf(APPLICATION)] = 1;
    for (const line of this.lines) this.isOptional[line[0]] = 1;
    this.spans = this.measureBrackets();
  }

  /**
   * For each symbol of each statement, how far on the next one outside its bracket is: more than 1 for an
   * opening bracket, and 0 for a symbol that no subformula can go past.
   */
  measureBrackets() {
    const nesting = new Int8Array(this.vocabulary.length);
    /** @type {(symbol: string) => string} */
    const holders = (symbol) => (this.grammar.holders.get(symbol) ?? []).map(({ label }) => label).join(" ");
    for (const [opener, closer] of BRACKETS) {
      if (holders(opener) !== holders(closer)) continue; // they are no pair in this database
      [nesting[this.codeOf(opener)], nesting[this.codeOf(closer)]] = [1, -1];
    }
    const all = new Int32Array(this.total);
    let start = 0;
    return this.lines.map((line) => {
      const spans = all.subarray(start, (start += line.length));
      const opened = [];
      for (let at = 0; at < line.length; at++) {
        if (nesting[line[at]] < 0) {
          const opening = opened.pop();
          if (opening !== undefined) spans[opening] = at + 1 - opening;
        } else if (line[at] !== this.break) spans[at] = 1;
        if (nesting[line[at]] > 0) opened.push(at);
      }
      return spans;
    });
  }

  /**
   * For each statement, how nearly its last symbols are these tokens, in any order and brackets aside: from 0 to 1.
   * @param {Token[]} tokens
   */
  endingsLike(tokens) {
    const kinds = Int32Array.from(this.isVariable, (isVariable) => (isVariable ? 0 : -1));
    const wanted = new Int32Array(tokens.length + 1); // how many of each kind; the first kind is the variables
    tokens.forEach(({ codes, isVariable, isWildcard }, place) => {
      if (isVariable || isWildcard) return wanted[0]++;
      for (const code of codes) if (kinds[code] < 0) kinds[code] = place + 1;
      wanted[kinds[codes[0]]]++;
    });
    const [found, left] = [new Float32Array(this.lines.length), wanted.slice()];
    this.lines.forEach((line, number) => {
      left.set(wanted);
      let [seen, shared] = [0, 0];
      for (let at = line.length - 1; at > 0 && seen < tokens.length; at--) {
        const code = line[at];
        if (code === this.opener || code === this.closer || this.isOptional[code]) continue;
        seen++;
        if (kinds[code] >= 0 && left[kinds[code]]-- > 0) shared++;
      }
      found[number] = (shared / tokens.length) ** 4;
    });
    return found;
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
  /** @type {Int32Array} */
  spans = new Int32Array();
  tries = 0;
  /** Parsing is slow, so a wildcard takes any balanced symbols until `confirms` asks for more. */
  parses = false;

  /**
   * @param {Token[]} tokens
   * @param {Formulas} formulas
   * @param {(token: Token) => boolean} isImplication
   */
  constructor(tokens, formulas, isImplication) {
    this.formulas = formulas;
    // A bare wildcard at either end says only that something is there, perhaps within a bracket.
    const isBare = (/** @type {Token} */ token) => token.isWildcard && !/^\?./.test(token.text);
    const first = tokens.findIndex((each) => !isBare(each));
    const last = tokens.findLastIndex((each) => !isBare(each));
    this.endsOpen = last < tokens.length - 1;
    this.tokens = tokens.slice(first, last + 1);
    this.hasWildcards = this.tokens.some((token) => token.isWildcard);
    /**
     * For each token, whether a bracket may close before it that opened before the match. `a -> b` is also to
     * find `( ( c /\ a ) -> b )`, since a query leaves out side conditions.
     */
    this.mayClose = this.tokens.map((token, place) => place > 0 && (first > 0 || isImplication(token)));
    const texts = this.tokens.map((token) => token.text);
    /** For each token, the first that has the same name. */
    this.namesakes = this.tokens.map((token, place) => (isBare(token) ? place : texts.indexOf(token.text)));
    /** For each token, a 1 for each symbol that it may start with. */
    this.accepts = this.tokens.map(({ codes, isVariable, isWildcard }) => {
      const accepted = formulas.isVariable.map((each) => Number(isWildcard || (isVariable && each > 0) || 0));
      for (const code of codes) accepted[code] = 1;
      return accepted;
    });
    // Where each token has matched.
    this.starts = new Int32Array(texts.length);
    this.ends = new Int32Array(texts.length);
  }

  /** For each statement, how well it matches, from 0 to 1: best if its conclusion is little else. */
  strengths() {
    const { formulas, tokens } = this;
    const constants = tokens.filter((token) => !token.isVariable && !token.isWildcard);
    const candidates = formulas.havingAll(constants.map(({ codes }) => codes));
    const tries = Math.max(LEAST_TRIES, MOST_TRIES / candidates.length);
    const found = new Float32Array(formulas.lines.length);
    for (const number of candidates) {
      let end = this.endIn(number, tries);
      if (!end) continue;
      const { line } = this;
      const inConclusion = !line.includes(formulas.break, end);
      while (line[end] === formulas.closer) end++;
      const isLast = this.endsOpen ? inConclusion : end === line.length;
      const share = Math.min(1, (1.5 * tokens.length) / line.length);
      found[number] = 0.2 + 0.15 * Number(inConclusion) + 0.25 * Number(isLast) + 0.4 * Math.sqrt(share);
    }
    return found;
  }

  /**
   * Whether a statement still matches when each wildcard must be a true subformula.
   * @param {number} number
   */
  confirms(number) {
    this.parses = true;
    return this.endIn(number, MOST_TRIES / 1000) > 0;
  }

  /**
   * Where the last match in a statement ends, or 0.
   * @param {number} number
   * @param {number} tries
   */
  endIn(number, tries) {
    const { formulas, accepts } = this;
    const line = (this.line = formulas.lines[number]);
    this.spans = formulas.spans[number];
    this.tries = tries;
    for (let start = line.length - 1; start >= 0 && this.tries > 0; start--) {
      const end = (accepts[0][line[start]] || line[start] === formulas.opener) && this.match(0, start, 1);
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
    const { line, formulas } = this;
    const isDone = place === this.tokens.length;
    for (; open < DEEPEST; at++) {
      if (isDone && (open & 1 || this.endsOpen)) return at;
      if (at >= line.length) break;
      const code = line[at];
      const end = !isDone && this.accepts[place][code] && this.take(place, at, open);
      if (end) return end;
      // Go past a symbol that the query may leave out.
      if (code === formulas.closer) {
        if (open === 1 ? !this.mayClose[place] : open & 1) break;
        open = open >> 1 || 1;
      } else if (isDone) break;
      else if (code === formulas.opener) open <<= 1;
      else if (!place || !formulas.isOptional[code]) break;
    }
    return 0;
  }

  /**
   * Like `match`, where the token at `place` must start at this very symbol.
   * @param {number} place
   * @param {number} at
   * @param {number} open
   */
  take(place, at, open) {
    const { line, formulas, starts, tokens } = this;
    const code = line[at];
    if (tokens[place].isWildcard) return this.takeSubformula(place, at, open);
    if (tokens[place].isVariable) {
      // The same name must be the same symbol, and different names different ones.
      for (let other = 0; other < place; other++) {
        const isNamesake = this.namesakes[other] === this.namesakes[place];
        if (tokens[other].isVariable && isNamesake !== (line[starts[other]] === code)) return 0;
      }
    }
    starts[place] = at;
    if (code === formulas.opener) return this.match(place + 1, at + 1, (open << 1) + 1);
    if (code === formulas.closer) return open & 1 ? this.match(place + 1, at + 1, open >> 1 || 1) : 0;
    return this.match(place + 1, at + 1, open);
  }

  /**
   * @param {number} place
   * @param {number} at
   * @param {number} open
   */
  takeSubformula(place, at, open) {
    const { line, spans, starts, ends } = this;
    const namesake = this.namesakes[place];
    if (namesake < place) {
      let to = at;
      for (let from = starts[namesake]; from < ends[namesake]; from++)
        if (line[to++] !== line[from]) return 0;
      return this.match(place + 1, to, open);
    }
    starts[place] = at;
    for (let to = at; to < line.length && spans[to] && this.tries-- > 0;) {
      ends[place] = to += spans[to];
      const end = this.match(place + 1, to, open);
      if (end && (!this.parses || this.formulas.isSubformula(line.subarray(at, to)))) return end;
    }
    return 0;
  }
}
