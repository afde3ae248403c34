// @ts-check
// The words or the symbols of every statement as numbers, from what render/site/searching.py writes.

const FIRST_CODE = "#".codePointAt(0) ?? 0;
const SURROGATES = { start: 0xd800, count: 0x800 }; // no character has these codes

/** @typedef {{vocabulary: string[], text: string}} Encoded */

class Texts {
  /** @type {Int32Array[]} for each statement, the codes of its words: their places in the vocabulary */
  lines = [];
  /** @type {number[][]} for each code, the statements that have it, in order */
  holders;

  /** @param {Encoded} encoded */
  constructor({ vocabulary, text }) {
    this.vocabulary = vocabulary;
    this.codes = new Map(vocabulary.map((word, code) => [word, code]));
    /** What stands before the title of a statement's section, and after each of its hypotheses. */
    this.break = this.codeOf("$");
    this.holders = vocabulary.map(() => []);
    const [all, lastSeen] = [new Int32Array(text.length), new Int32Array(vocabulary.length).fill(-1)];
    let [start, end] = [0, 0];
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at) ?? 0;
      if (point > 0xffff) at++;
      if (point < FIRST_CODE) {
        this.lines.push(all.subarray(start, end));
        start = end;
        continue;
      }
      const code = (all[end++] = point - FIRST_CODE - (point > SURROGATES.start ? SURROGATES.count : 0));
      if (lastSeen[code] < this.lines.length) this.holders[code].push((lastSeen[code] = this.lines.length));
    }
    this.total = end;
  }

  /**
   * The code of a word, or -1.
   * @param {string} word
   */
  codeOf(word) {
    return this.codes.get(word) ?? -1;
  }

  /**
   * The statements that have any of these codes.
   * @param {number[]} codes
   */
  havingAny(codes) {
    return this.havingAll([codes]);
  }

  /**
   * The statements that have a code from each group.
   * @param {number[][]} groups
   */
  havingAll(groups) {
    const met = new Int32Array(this.lines.length); // how many groups, from the first on
    groups.forEach((codes, place) => {
      for (const code of codes) {
        for (const number of this.holders[code] ?? []) if (met[number] === place) met[number]++;
      }
    });
    const found = [];
    for (let number = 0; number < met.length; number++) if (met[number] === groups.length) found.push(number);
    return found;
  }
}
