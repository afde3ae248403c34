// The viewer's library: one proof and the statements that it cites, all in the page itself.

const data = JSON.parse(find("#data").textContent);
const own = data.statement.label;
const statements = new Map([...data.cited, data.statement].map((statement) => [statement.label, statement]));

const library = {
  policy: data.policy,
  labels: data.gaps,
  has: (label) => statements.has(label),
  statement: (label) => statements.get(label),
  status: (label) => statements.get(label)?.status,
  kind: (label) => (label === own ? null : `cited by ${own}`),
};

function pageAt({ label }) {
  if (!label || label === own) return new TheoremPage(library, data.statement, data);
  if (library.has(label)) return new TheoremPage(library, library.statement(label), null);
  return notice(label, `This page holds only ${own} and what it cites.`);
}

notation.adopt(data.notation);
new Reader({ placeOf: ({ label }) => label || own, pageAt, suffix: "mmtrace" });
