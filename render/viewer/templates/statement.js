// @ts-check
// The head of a page: what a statement is, what it says, and how far it is proved.

const HYPOTHESES = 6; // shown at first, so that the conclusion is in view
const DISTINCT =
  "Distinct: whatever is put in place of two variables of one group may have no variable in common. " +
  "This is how Metamath says “where x does not occur in φ”.";
/** @type {Record<string, string>} */
const SHORTCOMINGS = {
  incomplete: "This proof is incomplete: a step is “?”.",
  failed:
    "This was not checked: it is faulty, or rests on a statement that is. The contents page lists the faults.",
};
const UNCHECKED =
  "This proof was not checked. The page shows the steps as their file gives them, right or wrong.";

/**
 * @param {Statement} statement
 * @param {Statements} library
 * @param {{formulas: string[], names: Names} | null} proof
 * @param {Node} [aside]
 */
function statementHead(statement, library, proof, aside) {
  const { label, description } = statement;
  const kind = library.kind(label);
  const verdict = library.status(label) === "verified" && html("span", "verdict", "verified");
  if (verdict) verdict.title = "mmtrace checked this proof when it made the page";
  const title = [html("h1", "", label), kind && html("span", "soft", kind), verdict, badges(label, library)];
  const inProof = proof ? [...proof.names.definitions.values(), ...proof.formulas] : [];
  const card = [
    assertion(statement, kind),
    statement.disjoint.length > 0 && html("p", "aid", DISTINCT),
    kind !== "syntax" && glossary(statement, inProof, library),
  ];
  return html(
    "header",
    "statement",
    html("div", "title", title, aside),
    html("div", "prose", prose(description, library)),
    statement.expr && html("div", "stated card", card),
    originLine(label, library),
    library.isDiscouraged(label) &&
      html(
        "p",
        "caution",
        "New usage is discouraged: the database’s authors ask that new proofs do not cite this.",
      ),
    gaps(statement, library),
  );
}

/**
 * @param {Statement} statement
 * @param {string} kind
 */
function assertion({ hypotheses, expr, disjoint }, kind) {
  /** @type {(name: Node | string, className: string, content: Node) => HTMLElement} */
  const row = (name, className, content) => html("div", `pair ${className}`, html("dt", "", name), content);
  /** @param {[string, string]} hypothesis */
  const given = ([label, text]) => row(html("span", "label", label), "given", formula(text, NO_NAMES, "dd"));
  const group = (/** @type {string} */ variables) => [html("span", "group", formula(variables)), " "];
  const verb = kind === "syntax" ? "form" : hypotheses.length ? "then" : "states";
  const element = html(
    "dl",
    "assertion",
    firstOf(hypotheses, HYPOTHESES, given, `Show all ${hypotheses.length} hypotheses`),
    row(verb, "conclusion", formula(expr, NO_NAMES, "dd")),
    disjoint.length > 0 && row("distinct", "disjoint", html("dd", "", firstOf(widest(disjoint), 14, group))),
  );
  return Object.assign(element, { tabIndex: 0 }); // so that the keys reach its symbols
}

/**
 * A statement on one line, with no more than four of its hypotheses.
 * @param {Statement} statement
 */
function sayings({ hypotheses, expr }) {
  const sign = (/** @type {string} */ text) => html("span", "sign", ` ${text} `);
  const given = hypotheses.slice(0, 4).flatMap(([, text], index) => [index > 0 && sign("&"), formula(text)]);
  const omitted = hypotheses.length > 4 && sign(`& ${hypotheses.length - 4} more`);
  return [given, omitted, given.length > 0 && sign("⇒"), formula(expr)];
}

/**
 * The groups of distinct variables that say something which no other says.
 * @param {string[]} groups
 */
function widest(groups) {
  const sets = groups.map((group) => new Set(group.split(" ")));
  /** @type {(set: Set<string>, other: Set<string>) => boolean} */
  const isWithin = (set, other) => other.size > set.size && [...set].every((variable) => other.has(variable));
  return groups.filter((_, index) => !sets.some((other) => isWithin(sets[index], other)));
}

/**
 * @param {Statement} statement
 * @param {Statements} library
 */
function gaps({ label, unproved = [], faults = [], checked = true }, library) {
  const status = library.status(label);
  const own = status === "failed" && faults.length ? "This proof fails to verify." : SHORTCOMINGS[status];
  const named = (/** @type {number} */ number) => [reference(library.labels[number], library), " "];
  const parts = [
    own && html("p", "", own),
    !checked && html("p", "", UNCHECKED),
    faults.map((fault) => html("pre", "", fault)),
    unproved.length > 0 && html("div", "", "It rests on what is not proved: ", firstOf(unproved, 20, named)),
  ];
  return (own || !checked || unproved.length > 0) && html("div", "warning", parts);
}
