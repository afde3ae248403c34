// @ts-check
// Links to statements, and the marks of those that are unproved or discouraged.

/**
 * A statement, as render/viewer/records.py writes it. Formulas are Metamath's ASCII, with the typecode first.
 * @typedef {object} Statement
 * @property {string} label
 * @property {ProseNode[]} description
 * @property {[string, string][]} hypotheses the label and the formula of each
 * @property {string} expr
 * @property {string[]} disjoint groups of variables, with spaces between the variables
 * @property {number[]} [unproved] the gaps behind it, as places in the library's `labels`
 * @property {string[]} [faults]
 * @property {boolean} [checked] false if the run that made the page did not check its proof
 */

/**
 * What a page may ask about statements. A site has a whole database, and the viewer what one proof needs.
 * @typedef {object} Statements
 * @property {string[]} labels
 * @property {Grammar} grammar
 * @property {(label: string) => boolean} has
 * @property {(label: string) => Statement | Promise<Statement>} statement
 * @property {(label: string) => string} status "axiom", "verified", or a key of STATUS_WORDS
 * @property {(label: string) => string} kind "theorem", "axiom", "definition" or "syntax"
 * @property {(label: string) => boolean} isDiscouraged
 */

/** @type {Record<string, string>} */
const STATUS_WORDS = {
  incomplete: "incomplete",
  failed: "failed",
  resting: "rests on a gap",
  unchecked: "not checked",
};
const NO_LINKS = { has: () => false }; // a library for text that is to have no links

/**
 * A label, which is a link if the library has it.
 * @param {string} label
 * @param {Statements} library
 * @returns {HTMLElement}
 */
function reference(label, library) {
  if (!library.has(label)) return html("span", "label", label);
  const word = STATUS_WORDS[library.status(label)];
  const isDiscouraged = library.isDiscouraged(label);
  const element = link(hrefOf({ label }), word ? "label gap" : "label", label);
  if (isDiscouraged) element.classList.add("discouraged");
  const describe = async () => {
    const marks = [word, isDiscouraged && "† New usage is discouraged."];
    element.title = [...marks, ...inBrief(await library.statement(label))].filter(Boolean).join("\n");
  };
  element.addEventListener("pointerenter", describe, { once: true });
  return element;
}

/**
 * A statement as lines of plain text.
 * @param {Statement} statement
 */
function inBrief(statement) {
  const about = html("p", "", gist(statement, NO_LINKS)).textContent.trim();
  const given = statement.hypotheses.slice(0, 6).map(([, text]) => formula(text).textContent);
  const lines = [about, ...given, statement.hypotheses.length > 6 && "…"];
  return [...lines, `${given.length ? "⇒ " : ""}${formula(statement.expr).textContent}`];
}

/**
 * The warnings to put beside a label.
 * @param {string} label
 * @param {Statements} library
 */
function badges(label, library) {
  const status = library.status(label);
  return between(
    " ",
    [
      status in STATUS_WORDS && html("span", `badge ${status}`, STATUS_WORDS[status]),
      library.isDiscouraged(label) && html("span", "badge discouraged", "discouraged"),
    ].filter(Boolean),
  );
}
