// Which statements a query finds, best first. Each term must be in the label, the description or a formula.

class Ranking {
  /** `texts` has the `words` and the `formulas` of each statement, the conclusion last. */
  constructor(labels, texts) {
    this.labels = labels;
    this.lower = labels.map((label) => label.toLowerCase());
    this.words = labels.map((_, number) => ` ${texts.words[number] ?? ""}`);
    this.formulas = labels.map((_, number) => ` ${texts.formulas[number] ?? ""} `);
    const glyphText = (runs) =>
      runs
        .map(([text]) => text)
        .join("")
        .trim();
    this.spellings = new Map([...notation.glyphs].map(([symbol, runs]) => [glyphText(runs), symbol]));
  }

  find(query) {
    const terms = query
      .trim()
      .split(/\s+/)
      .map((text) => this.term(text));
    const phrase = terms.length > 1 && {
      words: ` ${terms.map(({ lower }) => lower).join(" ")}`,
      symbols: ` ${terms.map(({ symbol }) => symbol.trim()).join(" ")} `,
    };
    const scores = this.labels.map((_, number) => this.score(number, terms, phrase));
    return [...scores.keys()]
      .filter((number) => scores[number])
      .sort((a, b) => scores[b] - scores[a] || a - b);
  }

  /** A symbol may be typed as it is written or as it is shown. A word may be begun. */
  term(text) {
    const lower = text.toLowerCase();
    const word = new RegExp(`[^\\p{L}\\p{N}]${lower.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}`, "u");
    const symbol = /^[!-~]+$/.test(text) ? text : (this.spellings.get(text) ?? text);
    return { text, lower, word, symbol: ` ${symbol} ` };
  }

  score(number, terms, phrase) {
    let total = 0;
    for (const term of terms) {
      const score = this.termScore(number, term, terms.length === 1);
      if (!score) return 0;
      total += score;
    }
    const [words, formulas] = [this.words[number], this.formulas[number]];
    if (phrase && words.includes(phrase.words)) total += words.indexOf(phrase.words) < 40 ? 30 : 20;
    if (phrase && formulas.includes(phrase.symbols)) {
      total += formulas.lastIndexOf(phrase.symbols) > formulas.lastIndexOf("\n") ? 40 : 20;
    }
    return total + 50 / (50 + formulas.length); // of equals, the simpler statement
  }

  termScore(number, { text, lower, word, symbol }, isAlone) {
    const [label, words] = [this.lower[number], this.words[number]];
    if (isAlone && label.startsWith(lower))
      return this.labels[number] === text ? 1000 : 500 - Math.min(label.length, 400);
    const inLabel = label.includes(lower) ? (isAlone ? 5 : 1) : 0;
    const inWords = words.includes(lower) && word.test(words) ? 3 : 0;
    return Math.max(inLabel, inWords, this.formulas[number].includes(symbol) ? 4 : 0);
  }
}
