// @ts-check
// The viewer's library: one proof, the statements that it cites and the definitions of its notation,
// all in the page itself. render/viewer/excerpts.py writes them.

function startViewer() {
  const data = JSON.parse(find("#data").textContent);
  const own = data.statement.label;
  const all = [...data.related, ...data.cited, data.statement];
  const statements = new Map(all.map((statement) => [statement.label, statement]));
  notation.adopt(data.notation);

  /** @type {Statements & {policy: string}} */
  const library = {
    policy: data.policy,
    labels: data.gaps,
    grammar: new Grammar(data.syntax),
    has: (label) => statements.has(label),
    statement: (label) => statements.get(label),
    status: (label) => statements.get(label)?.status,
    kind: (label) => statements.get(label)?.kind ?? (label === own ? "" : `cited by ${own}`),
    isDiscouraged: (label) => Boolean(statements.get(label)?.discouraged),
  };

  /** @param {{label: string}} address */
  function pageAt({ label }) {
    const keyTheorems = data.key.map(library.statement);
    if (!label || label === own) return new TheoremPage(library, data.statement, data, { keyTheorems });
    if (library.has(label)) return new TheoremPage(library, library.statement(label), null);
    return notice(label, `This page holds only ${own} and what it cites.`);
  }

  const placeOf = (/** @type {{label: string}} */ { label }) => label || own;
  new Reader({ library, placeOf, pageAt, suffix: "mmtrace" });
}

startViewer();
