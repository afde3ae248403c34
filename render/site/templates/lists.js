// Lists of statements: in full, or as their labels alone.

const LISTED = 100; // statements at a time

/** Statements by number, each with its gist and its formulas. More are loaded on request. */
async function statementList(numbers, library, batch = LISTED) {
  const list = html("ol", "statements card");
  const more = button("", "", async () => find("a", (await extend())[0]).focus());
  async function extend() {
    const wanted = numbers.slice(list.children.length, list.children.length + batch);
    more.disabled = true;
    const statements = await Promise.all(wanted.map((number) => library.statement(library.labels[number])));
    const entries = statements.map((statement) => listEntry(statement, library));
    list.append(...entries);
    const left = numbers.length - list.children.length;
    Object.assign(more, { disabled: false, hidden: !left, textContent: `Show more (${figure(left)} left)` });
    return entries;
  }
  await extend();
  return numbers.length > 0 && html("div", "listed", list, more);
}

function listEntry(statement, library) {
  const { label, hypotheses, expr } = statement;
  const sign = (text) => html("span", "sign", ` ${text} `);
  const given = hypotheses.slice(0, 4).flatMap(([, text], index) => [index > 0 && sign("&"), formula(text)]);
  const omitted = hypotheses.length > 4 && sign(`& ${hypotheses.length - 4} more`);
  return html(
    "li",
    "",
    html("p", "", reference(label, library), " ", badge(library.status(label))),
    html("p", "gist", gist(statement, library)),
    html("p", "says", given, omitted, given.length > 0 && sign("⇒"), formula(expr)),
  );
}

function labelLinks(labels, most, library) {
  return firstOf(labels, most, (label) => [reference(label, library), " "]);
}

/** What uses a statement and what it rests on: the lists for `below` its proof, and an `aside` that leads there. */
function relations(statement, library) {
  const users = statement.users.map((number) => library.labels[number]);
  const axioms = library.axiomsOf(statement);
  const ofKind = (kind) => axioms.filter((label) => library.kind(label) === kind);
  const parts = [
    ["Used by", "theorem", users],
    ["Rests on", "axiom", ofKind("axiom")],
    ["Rests on", "definition", ofKind("definition")],
  ].filter(([, , labels]) => labels.length);
  const sections = parts.map(([verb, noun, labels]) => {
    const title = html("h2", "", `${verb} ${counted(labels.length, noun)}`);
    const list = html("div", "labels", labelLinks(labels, 100, library));
    return Object.assign(html("section", "", title, list), { tabIndex: -1 });
  });
  const jump = (section) => button("more", section.firstChild.textContent, () => section.focus());
  return {
    aside: html("span", "jumps", sections.slice(0, 2).map(jump)),
    below: html(
      "footer",
      "relations",
      !users.length && html("p", "soft", "No logical step cites this."),
      sections,
    ),
  };
}
