// @ts-check
// Other ways to write the formula of a query, since the reader cannot know which one the database chose.

const CONNECTIVES = ["→", "↔", "∧", "∨", "¬", ",", "$"];
const REVERSED = [">", ">=", "≥"];

class Variants {
  /** @param {Spelling} spelling */
  constructor(spelling) {
    /** @type {(glyphs: string[]) => (token: Token) => boolean} */
    const oneOf = (glyphs) => {
      const codes = glyphs.flatMap((glyph) => spelling.constants.get(glyph) ?? []);
      return (token) => token.codes.some((code) => codes.includes(code));
    };
    this.isConnective = oneOf(CONNECTIVES);
    this.isImplication = oneOf(["→", "$"]);
    this.isEquivalence = oneOf(["↔"]);
    this.isEquality = oneOf(["="]);
    this.isOrder = oneOf(["<", "≤"]);
  }

  /**
   * `a > b` as `b < a`, where the database has only the second sign.
   * @param {Token[]} tokens
   */
  upright(tokens) {
    const places = [...tokens.keys()].filter(
      (at) => REVERSED.includes(tokens[at].text) && this.isOrder(tokens[at]),
    );
    return places.reduce((order, at) => swappedAround(order, at, this.isConnective), tokens);
  }

  /**
   * With the sides of its last equivalence swapped, or else of its last equation. The list has one formula,
   * or none if that makes no difference.
   * @param {Token[]} tokens
   */
  mirrored(tokens) {
    const [equivalence, equation] = [
      tokens.findLastIndex(this.isEquivalence),
      tokens.findLastIndex(this.isEquality),
    ];
    if (equivalence < 0 && equation < 0) return [];
    const other =
      equivalence < 0
        ? swappedAround(tokens, equation, this.isConnective)
        : swappedAround(tokens, equivalence, this.isImplication);
    /** @type {(order: Token[]) => string} the same for two formulas that differ only in their names */
    const shapeOf = (order) =>
      order
        .map(({ text, codes }) => (codes.length ? text : order.findIndex((each) => each.text === text)))
        .join(" ");
    return shapeOf(other) === shapeOf(tokens) ? [] : [other];
  }
}

/**
 * Swap the two sides of the sign at `at`. A side ends at a bracket that holds the sign, or at a weaker sign.
 * @param {Token[]} tokens
 * @param {number} at
 * @param {(token: Token) => boolean} isWeaker
 */
function swappedAround(tokens, at, isWeaker) {
  /** @param {number} by */
  const edge = (by) => {
    let place = at + by;
    for (let depth = 0; tokens[place] && (depth > 0 || !isWeaker(tokens[place])); place += by) {
      depth += by * (Number(tokens[place].text === "(") - Number(tokens[place].text === ")"));
      if (depth < 0) break;
    }
    return place;
  };
  const [from, to] = [edge(-1) + 1, edge(1)];
  return tokens.toSpliced(
    from,
    to - from,
    ...tokens.slice(at + 1, to),
    tokens[at],
    ...tokens.slice(from, at),
  );
}
