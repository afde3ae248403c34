// @ts-check
// The list of a page's notation, and the lines that tie a syntax axiom to its definition.

const PREVIEWED = 40; // constants in the line that opens the list

/**
 * A syntax axiom without its typecode, such as `( A u. B )`.
 * @param {Syntax} syntax
 */
function formOf({ expr }) {
  return expr.split(" ").slice(1).join(" ");
}

/**
 * Where a piece of syntax gets its meaning.
 * @param {Syntax} syntax
 * @param {Statements} library
 */
function originOf({ definitions, axiom }, library) {
  const links = definitions.map((label) => reference(label, library));
  if (links.length)
    return [axiom ? "Primitive, and extended by " : "Defined by ", between(" and ", links), "."];
  if (!axiom) return "No axiom defines or uses it.";
  return ["Primitive: it has no definition, and is first used in ", reference(axiom, library), "."];
}

/**
 * On the page of a syntax axiom, its definition; on that of a definition, its syntax.
 * @param {string} label
 * @param {Statements} library
 */
function originLine(label, library) {
  const syntax = library.grammar.axioms.get(label);
  if (syntax) {
    const note = "This is syntax: it says how a formula may be written, and asserts nothing. ";
    return html("p", "origin", note, originOf(syntax, library));
  }
  const defined = [...library.grammar.axioms.values()].filter((each) => each.definitions.includes(label));
  /** @param {Syntax} each */
  const line = (each) => {
    const named = [formula(formOf(each)), ", the syntax ", reference(each.label, library)];
    return html("p", "origin", "This defines ", named, ". ", gist(each, library));
  };
  return defined.map(line);
}

/**
 * The notation of a statement and of its proof. The list is made when it is opened, since that takes parsing.
 * @param {Statement} statement
 * @param {string[]} inProof the formulas of the proof
 * @param {Statements} library
 */
function glossary({ expr, hypotheses }, inProof, library) {
  const { grammar } = library;
  const stated = [expr, ...hypotheses.map(([, text]) => text)];
  const symbols = new Set([...stated, ...inProof].join(" ").split(" "));
  const brackets = [...PUNCTUATION, ...[...BRACKETS].flat()];
  const constants = [...symbols].filter(
    (symbol) => !brackets.includes(symbol) && grammar.introducing(symbol),
  );
  if (!grammar.axioms.size) return null;
  const preview = constants.slice(0, PREVIEWED).map((constant) => [formula(constant), " "]);
  const summary = html("summary", "", html("b", "", "Notation"), html("span", "preview", preview));
  const details = html("details", "glossary", summary);
  /** @param {string[]} texts */
  const usedIn = (texts) => new Set(texts.flatMap((text) => grammar.explain(text.split(" ")).used));
  const complete = () => {
    const first = usedIn(stated);
    const later = [...usedIn(inProof)].filter((syntax) => !first.has(syntax));
    const hint = "Point at a symbol in any formula, tap it, or press W, to see its definition.";
    details.append(html("p", "aid", hint), glossaryList([...first], library));
    if (later.length) details.append(html("h3", "", "Only in the proof"), glossaryList(later, library));
  };
  details.addEventListener("toggle", complete, { once: true });
  return details;
}

/**
 * @param {Syntax[]} axioms
 * @param {Statements} library
 */
function glossaryList(axioms, library) {
  /** @param {Syntax} syntax */
  const entry = (syntax) => {
    const source = reference(syntax.definitions[0] ?? syntax.label, library);
    const head = html("p", "head", formula(formOf(syntax)), html("code", "", formOf(syntax)), source);
    return html("li", "", head, html("p", "gist", gist(syntax, library)));
  };
  // A variable that is taken as an expression of another type has no symbol to explain.
  const isVisible = (/** @type {Syntax} */ syntax) => formOf(syntax) && !notation.typeOf(formOf(syntax));
  return html("ul", "", axioms.filter(isVisible).map(entry));
}
