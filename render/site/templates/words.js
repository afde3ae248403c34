// @ts-check
// Finding English words in descriptions, whatever their endings.

const STOP_WORDS = new Set(
  `a an the of is are be was to in on at for by with and or as that this it its if then from
   there has have which what how do does s every any all each some`.split(/\s+/),
);
// "Define the class of all groups" is about groups and nothing else.
const PADDING = new Set(["define", "class", "extend", "notation", "include"]);
const DIGITS = "zero one two three four five six seven eight nine".split(" ");
// A query may call a result a theorem or a law where its description does not.
const OPTIONAL_STEMS = new Set(
  ["theorem", "law", "rule", "formula", "property", "statement", "proof"].map(stem),
);
// Words that mathematicians use for one another.
const SYNONYMS = `empty null, factor divisor, supremum lub, infimum glb, size cardinality, sum addition,
  product multiplication, difference subtraction, quotient division, power exponentiation, map mapping function,
  bijection bijective, countable denumerable, uncountable nondenumerable, modulus absolute, subset subclass,
  set class, converse inverse, contrapositive contraposition transposition, define definition, limit converge,
  derivative differentiation, integral integration, coprime relatively, natural positive, sine sin, cosine cos`
  .split(",")
  .map((group) => group.trim().split(" ").map(stem));
// How well a word of a description answers a word of the query.
const LIKENESS = { same: 1, inflected: 0.9, begun: 0.5, misspelt: 0.7, synonym: 0.7 };
// How much a word counts, by where it stands.
const PLACES = { firstSentence: 1, later: 0.65, sectionTitle: 0.5, farOn: 0.35 };
const LONG_DESCRIPTION = 150; // words, after which a word is far on

/**
 * The words of a query, as render/site/searching.py reads those of a description.
 * @param {string} text
 */
function wordsOf(text) {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.replace(/['’]s\b/g, "").match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * What the forms of a word have in common: "commutes", "commutative" and "commutativity" give "commut".
 * It need not be a word. "Two" is "2", and "Schroeder" is "Schröder", which has lost its accent by now.
 * @param {string} word
 */
function stem(word) {
  if (DIGITS.includes(word)) return String(DIGITS.indexOf(word));
  const singular = word
    .replace(/(?<=..)[ei]x$|(?<=matr|vert|ind|simpl)ices$/, "ic")
    .replace(/(?<=..)ies$/, "y")
    .replace(/(?<=..[^sui])s$/, "");
  return singular
    .replace(/(?<=....)(ly|ness)$/, "")
    .replace(
      /(?<=....)(ativity|ative|ation|ated?|ivity|ive|ility|ity|ion|ous|ude|al|le)$|(?<=...)(ing|ed)$/,
      "",
    )
    .replace(/(?<=....)(ence|ency|ance)$/, (ending) => `${ending[0]}nt`)
    .replace(/(?<=...)[ey]$|(?<=.[aou])e(?=..)/g, "")
    .replace(/(?<=..)(.)\1$/, "$1");
}

/**
 * Whether one slip of the fingers makes one word the other: a letter added, lost or changed, or two swapped.
 * @param {string} one
 * @param {string} other
 */
function isOneSlipFrom(one, other) {
  if (Math.abs(one.length - other.length) > 1) return false;
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  const [left, right] = [one.slice(at), other.slice(at)];
  const isSwap = left[0] === right[1] && left[1] === right[0] && left.slice(2) === right.slice(2);
  return isSwap || left.slice(1) === right.slice(1) || left.slice(1) === right || left === right.slice(1);
}

class Descriptions extends Texts {
  /** @param {Encoded} encoded */
  constructor(encoded) {
    super(encoded);
    this.stems = this.vocabulary.map(stem);
    this.isSlight = Uint8Array.from(this.vocabulary, (word) =>
      Number(word.length < 2 || STOP_WORDS.has(word) || PADDING.has(word)),
    );
    this.fullStop = this.codeOf(".");
  }

  /**
   * The codes of the words that answer one of the query, and how well each does.
   * @param {string} word
   */
  likenesses(word) {
    const root = stem(word);
    // A long beginning in common is nearly as good as a stem: "Pythagoras" and "Pythagorean".
    const kin = root.length > 7 ? root.slice(0, -1) : null;
    const synonyms = SYNONYMS.find((group) => group.includes(root)) ?? [];
    /** @type {Map<number, number>} */
    const found = new Map();
    this.vocabulary.forEach((each, code) => {
      if (this.stems[code] === root) found.set(code, each === word ? LIKENESS.same : LIKENESS.inflected);
      else if (synonyms.includes(this.stems[code])) found.set(code, LIKENESS.synonym);
      else if (kin && each.startsWith(kin)) found.set(code, LIKENESS.misspelt);
      else if (word.length > 1 && each.startsWith(word)) found.set(code, LIKENESS.begun);
    });
    // A word that hardly any description has may be a slip, of the reader's or of an author's.
    if (word.length > 4 && this.havingAny([...found.keys()]).length <= 2) {
      this.stems.forEach((each, code) => {
        if (!found.has(code) && isOneSlipFrom(root, each)) found.set(code, LIKENESS.misspelt);
      });
    }
    return found;
  }

  /**
   * For each statement, how well its best word answers.
   * @param {Map<number, number>} likenesses
   */
  strengths(likenesses) {
    const table = new Float32Array(this.vocabulary.length);
    for (const [code, likeness] of likenesses) table[code] = likeness;
    const found = new Float32Array(this.lines.length);
    for (const number of this.havingAny([...likenesses.keys()])) {
      const line = this.lines[number];
      let weight = PLACES.firstSentence;
      for (let at = 0; at < line.length; at++) {
        const code = line[at];
        if (table[code]) found[number] = Math.max(found[number], weight * table[code]);
        else if (code === this.break) weight = PLACES.sectionTitle;
        else if (code === this.fullStop) weight = at < LONG_DESCRIPTION ? PLACES.later : PLACES.farOn;
      }
    }
    return found;
  }

  /**
   * Two shares from 0 to 1. `focus`: how much of a description's first sentence the query covers.
   * `phrase`: how many neighbours in the query are neighbours in the description, slight words aside.
   * @param {number} number
   * @param {Uint32Array} answers for each word of the vocabulary, a bit for each word of the query that it answers
   * @param {number} count of the words of the query
   */
  closeness(number, answers, count) {
    const line = this.lines[number];
    let [opening, covered, previous, pairs, isFirst] = [0, 0, 0, 0, true];
    for (let at = 0; at < line.length && line[at] !== this.break; at++) {
      const code = line[at];
      const bits = answers[code];
      if (code === this.fullStop) isFirst = false;
      if (this.isSlight[code] && !bits) continue;
      if (isFirst) opening++;
      if (isFirst && bits) covered++;
      pairs |= bits & (previous << 1);
      previous = bits;
    }
    let neighbours = 0;
    for (; pairs; pairs >>= 1) neighbours += pairs & 1;
    return { focus: opening && covered / opening, phrase: count > 1 ? neighbours / (count - 1) : 0 };
  }
}
