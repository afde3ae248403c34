// One step, explained: what it cites, how that applies here, and its premises.

/** `cited` is the statement that the step applies, if the library has it. `stepLink` leads to a vertex. */
function explanation({ proof, order, library, statement, stepLink }, vertex, cited) {
  const values = proof.substitutions[vertex].map((term) => proof.terms[term]);
  const texts = [vertex, ...proof.premises[vertex]].map((each) => proof.formulas[each]);
  const label = proof.labels[vertex];
  const isGiven = statement.hypotheses.some(([name]) => name === label);
  const remark = isGiven
    ? `a hypothesis of ${statement.label}.`
    : label === "?" && "this step is not proved.";
  const about = cited ? gist(cited, library) : remark;
  return html(
    "div",
    "explanation",
    html("p", "about", reference(label, library), " ", badges(label, library), " ", about),
    inference(proof, order, stepLink, vertex, cited),
    cited && substitution(cited.variables, values, proof.names),
    legend(proof.names, proof.names.usedIn([...texts, ...values])),
    html("p", "soft usage", usage(proof, order, stepLink, vertex)),
  );
}

/** What the assertion says, line by line, beside what this proof has for that line. */
function inference(proof, order, stepLink, vertex, cited) {
  const premises = proof.citations[vertex];
  if (!cited && !premises.length) return null;
  const line = (className, general, each) => {
    const isOwed = order.made[each] > order.made[vertex];
    const here = html("div", "", proof.formula(each), isOwed && html("i", "owed", toBeShown(order, each)));
    const step = each === vertex ? html("span", "number", "∴") : stepLink(each, "number");
    return html(
      "div",
      `pair ${className}`,
      cited && html("div", "general", formula(general ?? "")),
      step,
      here,
    );
  };
  return html(
    "div",
    cited ? "inference applied" : "inference",
    premises.map((premise, index) => line("", cited?.hypotheses[index]?.[1], premise)),
    cited && line(premises.length ? "follows" : "", cited.expr, vertex),
  );
}

function substitution(variables, values, names) {
  const changed = [...values.keys()].filter((index) => values[index] !== variables[index]);
  const entry = (index) => {
    const value = values[index] ? formula(values[index], names) : html("i", "soft", "nothing");
    return html("li", "", formula(variables[index]), html("span", "soft", " := "), value);
  };
  return changed.length > 0 && html("ul", "substitution", changed.map(entry));
}

function usage(proof, order, stepLink, vertex) {
  const users = proof.users[vertex].toSorted((one, other) => order.made[one] - order.made[other]);
  const links = between(
    ", ",
    users.map((user) => stepLink(user)),
  );
  const first = proof.original.stepOf(vertex);
  const was = first !== order.stepOf(vertex) && ` In the original order it is step ${first}.`;
  return [
    users.length ? [`Used by step${users.length > 1 ? "s" : ""} `, links, "."] : "The conclusion.",
    was,
  ];
}
