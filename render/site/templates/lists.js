// @ts-check
// Lists of statements: in full, or as their labels alone.

const LISTED = 100; // statements at a time
const USERS_LISTED = 8; // at first, since each may take a file of its own

/**
 * A site's library, which is the class Library.
 * @typedef {Statements & {axiomsOf: (statement: SiteStatement) => string[]}} SiteStatements
 * @typedef {Statement & {users: number[], axioms: string}} SiteStatement
 */

/**
 * Statements by number, each with its gist and its formulas. More are loaded on request.
 * @param {number[]} numbers
 * @param {Statements} library
 */
async function statementList(numbers, library, first = LISTED) {
  const list = html("ol", "statements card");
  const more = button("", "", async () => find("a", (await extend(Math.max(first, 20)))[0]).focus());
  /** @param {number} count */
  async function extend(count) {
    const wanted = numbers.slice(list.children.length, list.children.length + count);
    more.disabled = true;
    const statements = await Promise.all(wanted.map((number) => library.statement(library.labels[number])));
    const entries = statements.map((statement) => listEntry(statement, library));
    list.append(...entries);
    const left = numbers.length - list.children.length;
    Object.assign(more, { disabled: false, hidden: !left, textContent: `Show more (${figure(left)} left)` });
    return entries;
  }
  await extend(first);
  return numbers.length > 0 && html("div", "listed", list, more);
}

/**
 * @param {Statement} statement
 * @param {Statements} library
 */
function listEntry(statement, library) {
  const { label } = statement;
  const kind = library.kind(label);
  return html(
    "li",
    "",
    html("p", "", reference(label, library), " ", badges(label, library)),
    html("p", "gist", kind !== "theorem" && [html("span", "kind", kind), " "], gist(statement, library)),
    html("p", "says", sayings(statement)),
  );
}

/**
 * @param {string[]} labels
 * @param {number} most
 * @param {Statements} library
 */
function labelLinks(labels, most, library) {
  return firstOf(labels, most, (/** @type {string} */ label) => [reference(label, library), " "]);
}

/**
 * The first users of a statement in full, and all of them as labels. The page does not wait for the first.
 * @param {number[]} users
 * @param {Statements} library
 */
function userList(users, library) {
  const labels = users.map((number) => library.labels[number]);
  const all = html("div", "labels", labelLinks(labels, 100, library));
  const element = html("div", "", all);
  const show = (/** @type {Node} */ list) => fill(element, [list, users.length > USERS_LISTED && all]);
  statementList(users, library, USERS_LISTED).then(show, () => {}); // if a file is missing, the labels stay
  return element;
}

/**
 * What uses a statement and what it rests on: the lists for `below` its proof, and an `aside` that leads there.
 * @param {SiteStatement} statement
 * @param {SiteStatements} library
 */
function relations(statement, library) {
  const { label, users } = statement;
  /** @type {(title: string, content: Node) => HTMLElement} */
  const section = (title, content) =>
    Object.assign(html("section", "", html("h2", "", title), content), { tabIndex: -1 });
  const axioms = library.axiomsOf(statement);
  const sections = ["axiom", "definition"].flatMap((kind) => {
    const labels = axioms.filter((each) => library.kind(each) === kind);
    const list = html("div", "labels axioms", labelLinks(labels, 100, library));
    return labels.length ? section(`Rests on ${counted(labels.length, kind)}`, list) : [];
  });
  if (users.length)
    sections.unshift(section(`Used by ${counted(users.length, "theorem")}`, userList(users, library)));
  const syntax = library.grammar.axioms.get(label);
  const unused = syntax
    ? link(hrefOf({ q: formOf(syntax) }), "", "Search for statements that have this form.")
    : "No logical step cites this.";
  const jump = (/** @type {HTMLElement} */ each) =>
    button("more", find("h2", each).textContent, () => each.focus());
  return {
    aside: html("span", "jumps", sections.slice(0, 2).map(jump)),
    below: html("footer", "relations", !users.length && html("p", "soft", unused), sections),
  };
}
