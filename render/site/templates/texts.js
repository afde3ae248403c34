// @ts-check
// The words or the symbols of every statement as numbers, from what render/site/searching.py writes.

const FIRST_CODE = "#".codePointAt(0) ?? 0;
const SURROGATES = { start: 0xd800, count: 0x800 }; // no character has these codes

/** @typedef {{vocabulary: string[], text: string}} Encoded */

class Texts {
  /** @type {Int32Array[]} for each statement, the places of its words in the vocabulary */
  lines = [];

  /** @param {Encoded} encoded */
  constructor({ vocabulary, text }) {
    this.vocabulary = vocabulary;
    this.codes = new Map(vocabulary.map((word, code) => [word, code]));
    /** What stands before the title of a statement's section, and after each of its hypotheses. */
    this.break = this.codes.get("$") ?? -1;
    this.counts = new Int32Array(vocabulary.length);
    const all = new Int32Array(text.length);
    let [start, end] = [0, 0];
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at) ?? 0;
      if (point > 0xffff) at++;
      if (point < FIRST_CODE) {
        this.lines.push(all.subarray(start, end));
        start = end;
      } else {
        all[end] = point - FIRST_CODE - (point > SURROGATES.start ? SURROGATES.count : 0);
        this.counts[all[end++]]++;
      }
    }
    this.total = end;
  }

  /**
   * For each statement, 1 if it has any of these words or symbols.
   * @param {Iterable<number>} codes
   */
  having(codes) {
    const wanted = new Uint8Array(this.vocabulary.length);
    for (const code of codes) wanted[code] = 1;
    const found = new Uint8Array(this.lines.length);
    this.lines.forEach((line, number) => {
      let at = 0;
      while (at < line.length && !wanted[line[at]]) at++;
      if (at < line.length) found[number] = 1;
    });
    return found;
  }
}
