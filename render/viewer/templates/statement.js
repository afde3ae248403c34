// The head of a page: what a statement is, what it says, and how far it is proved.

const HYPOTHESES = 6; // shown at first, so that the conclusion is in view

function statementHead(statement, library, aside) {
  const { label, description } = statement;
  const status = library.status(label);
  const kind = library.kind(label);
  return html(
    "header",
    "statement",
    html("div", "title", html("h1", "", label), kind && html("span", "soft", kind), badge(status), aside),
    html("div", "prose", prose(description, library)),
    statement.expr && assertion(statement),
    gaps(statement, status, library),
  );
}

function assertion({ hypotheses, expr, disjoint }) {
  const row = (name, className, ...content) =>
    html("div", `pair ${className}`, html("dt", "", name), ...content);
  const given = ([label, text]) => row(html("span", "label", label), "given", formula(text, NO_NAMES, "dd"));
  const groups = widest(disjoint).map((group) => html("span", "group", formula(group)));
  return html(
    "dl",
    "assertion card",
    firstOf(hypotheses, HYPOTHESES, given, `Show all ${hypotheses.length} hypotheses`),
    row(hypotheses.length ? "then" : "states", "conclusion", formula(expr, NO_NAMES, "dd")),
    groups.length > 0 &&
      row(
        "distinct",
        "disjoint",
        html(
          "dd",
          "",
          firstOf(groups, 14, (group) => [group, " "]),
        ),
      ),
  );
}

/** The groups of distinct variables that say something which no other says. */
function widest(groups) {
  const sets = groups.map((group) => new Set(group.split(" ")));
  const isWithin = (set) => (other) =>
    other.size > set.size && [...set].every((variable) => other.has(variable));
  return groups.filter((_, index) => !sets.some(isWithin(sets[index])));
}

function gaps({ unproved = [], faults = [] }, status, library) {
  const own = {
    incomplete: "This proof is incomplete: a step is “?”.",
    failed: faults.length
      ? "This proof fails to verify."
      : "This was not checked: it is faulty, or rests on a statement that is. The contents page lists the faults.",
  }[status];
  const others = firstOf(unproved, 20, (number) => [reference(library.labels[number], library), " "]);
  const parts = [
    own && html("p", "", own),
    faults.map((fault) => html("pre", "", fault)),
    unproved.length > 0 && html("div", "", "It rests on what is not proved: ", others),
  ];
  return (own || unproved.length > 0) && html("div", "warning", parts);
}
