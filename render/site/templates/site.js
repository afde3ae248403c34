// The site: which page is at which address.

async function statementPage(label, library, contents) {
  if (!library.has(label)) {
    return notice(
      label,
      `${library.name} has no axiom or theorem of this label. `,
      link(hrefOf({ q: label }), "", "Search for it."),
    );
  }
  const [statement, proof] = await Promise.all([library.statement(label), library.proof(label)]);
  const keyTheorems = await Promise.all(
    statement.key.map((number) => library.statement(library.labels[number])),
  );
  return new TheoremPage(library, statement, proof, {
    keyTheorems,
    above: contents.trailOf(label),
    ...relations(statement, library),
  });
}

function start(index) {
  notation.adopt(index.notation);
  const library = new Library(index);
  const contents = new Contents(library);
  const search = new Search(library, () => reader.open());
  const reader = new Reader({
    library,
    placeOf: ({ label, section, q }) =>
      JSON.stringify([label, section, q, q !== undefined && search.isWhole]),
    pageAt({ label, section, q }) {
      if (label) return statementPage(label, library, contents);
      if (q !== undefined) return search.page(q);
      return section ? contents.sectionPage(section) : contents.homePage();
    },
    suffix: library.name,
    keys: {
      "/": () => search.focus(),
      "[": () => find("[rel=prev]")?.click(),
      "]": () => find("[rel=next]")?.click(),
    },
  });
}

load("index").then(start, (error) =>
  fill(find("main"), [notice("This site is not whole", error.message).element]),
);
