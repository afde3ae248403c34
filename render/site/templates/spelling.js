// @ts-check
// Reading a formula as people type it: in ASCII or in glyphs, and with or without spaces.

/**
 * One symbol of a query.
 * @typedef {object} Token
 * @property {string} text as it was typed
 * @property {number[]} codes the constants that it may be
 * @property {boolean} [isVariable] whether it may be a variable
 * @property {boolean} [isWildcard] whether it is `_`, or a named wildcard such as `?a`
 */

// Everyday spellings, each with the glyphs that it may mean. The database says which symbols have those.
const EVERYDAY = Object.entries({
  "*": "· × ∙",
  "-": "−",
  "^": "↑",
  "<=": "≤",
  ">": "<", // variants.js turns these three round
  ">=": "≤",
  "≥": "≤",
  "!=": "≠",
  "/=": "≠",
  "<>": "≠",
  "|": "∥ ∣",
  "∣": "∥",
  "&": "∧ $",
  "~": "¬",
  "->": "→",
  "=>": "→ $",
  "⇒": "→ $",
  "<=>": "↔",
  "⇔": "↔",
  "∑": "Σ",
  sum: "Σ ∑",
  pi: "π",
  in: "∈",
});
const WILDCARD = /^(\?[a-zA-Z]?|\.\.\.|…)$/;
const DOUBLE_STRUCK = /[ℂ-ℤ]/; // letters that are never variables or words
const LONGEST_SPELLING = 30;
const LETTERS = /^\p{L}\p{L}/u;

class Spelling {
  /** @type {Map<string, number[]>} */
  constants = new Map();
  /** @type {Map<string, number[]>} the constants that are words, in lower case */
  caseless = new Map();
  /** @type {Set<string>} */
  variables = new Set();

  /** @param {Texts} formulas */
  constructor(formulas) {
    this.formulas = formulas;
    /** @type {(map: Map<string, number[]>, text: string, codes: number[]) => void} */
    const add = (map, text, codes) => {
      if (codes.length) map.set(text, [...new Set([...(map.get(text) ?? []), ...codes])]);
    };
    /** @type {Map<string, number[]>} */
    const shown = new Map();
    formulas.vocabulary.forEach((symbol, code) => {
      /** @type {string[][]} */
      const runs = notation.glyphs.get(symbol) ?? [[symbol]];
      const glyph = runs.map(([text]) => text.replaceAll(" ", "")).join("");
      if (notation.typeOf(symbol)) return this.variables.add(symbol).add(glyph);
      add(this.constants, symbol, [code]);
      add(shown, glyph, [code]);
      if (/^[A-Za-z]{2,}$/.test(symbol)) add(this.caseless, symbol.toLowerCase(), [code]);
    });
    for (const [glyph, codes] of shown) {
      add(this.constants, glyph, codes);
      add(this.constants, glyph.normalize("NFKC"), codes); // R for ℝ
    }
    for (const [text, glyphs] of EVERYDAY) {
      const uses = formulas.havingAny(this.constants.get(text) ?? []).length;
      if (REVERSED.includes(text) && uses > formulas.lines.length / 1000) continue; // it has the sign itself
      for (const glyph of glyphs.split(" ")) add(this.constants, text, shown.get(glyph) ?? []);
    }
  }

  /**
   * The one symbol that a text is, if it is one. Any letter will do as a variable, unless it is a constant.
   * @param {string} text
   * @returns {Token | undefined}
   */
  token(text) {
    const isDeclared = this.formulas.codes.has(text);
    // set.mm declares "_" too, but hardly uses it; "?" and "..." mean what a database says, if it has them.
    if (text === "_" || (!isDeclared && WILDCARD.test(text))) return { text, codes: [], isWildcard: true };
    const isVariable =
      this.variables.has(text) || (!isDeclared && /^\p{L}$/u.test(text) && !DOUBLE_STRUCK.test(text));
    const codes = this.constants.get(text) ?? [];
    // Punctuation that the database lacks is still read, so that the formula can be tried without it.
    return isVariable || codes.length || /^[(),]$/.test(text) ? { text, codes, isVariable } : undefined;
  }

  /**
   * The symbols of a text without spaces, or undefined if it has no reading. Of several readings, the one
   * with the commonest symbols wins: `a+e` is a sum, though `+e` is a symbol too. No word is cut in two.
   * @param {string} piece
   * @returns {Token[] | undefined}
   */
  split(piece) {
    const whole = this.token(piece);
    if (whole) return [whole];
    const letters = [...(this.constants.has("abs") ? piece.replace(/\|([^|]+)\|/g, "abs($1)") : piece)];
    /** @type {({cost: number, tokens: Token[]} | undefined)[]} the best reading of each beginning */
    const best = [{ cost: 0, tokens: [] }];
    for (let end = 1; end <= letters.length; end++) {
      if (LETTERS.test(letters.slice(end - 1, end + 1).join(""))) continue;
      for (let start = Math.max(0, end - LONGEST_SPELLING); start < end; start++) {
        const [before, text] = [best[start], letters.slice(start, end).join("")];
        const caseless = text !== piece && this.caseless.get(text.toLowerCase());
        const token = before && (this.token(text) ?? (caseless && { text, codes: caseless }));
        if (!token) continue;
        // In `a^m*b`, the symbol `^m` would be an operator with nothing after it.
        const dangles = /^[^\p{L}_]+\p{L}$/u.test(text) && /^[-+*/^=<>)]?$/.test(letters[end] ?? "");
        const cost = before.cost + this.surprise(token) + (dangles ? 10 : 0);
        if (cost < (best[end]?.cost ?? Infinity)) best[end] = { cost, tokens: [...before.tokens, token] };
      }
    }
    return best[letters.length]?.tokens;
  }

  /**
   * The rarer a symbol, the more; and the unit is such that surprises add up.
   * @param {Token} token
   */
  surprise({ codes, isVariable, isWildcard }) {
    if (isVariable || isWildcard) return isVariable ? 2 : 7;
    const { holders, lines } = this.formulas;
    return 3 + Math.log(lines.length / (1 + sum(codes.map((code) => holders[code].length))));
  }
}
