// Comments, from the trees that render/markup.py makes of them, and links to statements.

const STATUS_WORDS = {
  incomplete: "incomplete",
  failed: "failed",
  resting: "rests on a gap",
  unchecked: "not checked",
};
const NO_LINKS = { has: () => false };

function prose(nodes, library) {
  return nodes.map((node) => {
    if (typeof node === "string") return node;
    const [name, ...children] = node;
    if (name === "math") return formula(children[0]);
    if (name === "ref") return reference(children[0], library);
    if (name === "url") return Object.assign(link(children[0], "url", children[0]), { rel: "noreferrer" });
    if (name === "credit") return html("span", "credit", children[0]);
    return html(name, "", prose(children, library));
  });
}

/** The first paragraph of a description, without its credits. */
function gist({ description: [paragraph = []] }, library) {
  return prose(
    paragraph.slice(1).filter((node) => node[0] !== "credit"),
    library,
  );
}

/** A label: a link if the library has it, and marked if it is not proved. */
function reference(label, library) {
  if (!library.has(label)) return html("span", "label", label);
  const word = STATUS_WORDS[library.status(label)];
  const element = link(hrefOf({ label }), word ? "label gap" : "label", label);
  const describe = async () =>
    (element.title = [word, ...inBrief(await library.statement(label))].filter(Boolean).join("\n"));
  element.addEventListener("pointerenter", describe, { once: true });
  return element;
}

/** A statement as lines of plain text. */
function inBrief(statement) {
  const about = html("p", "", gist(statement, NO_LINKS)).textContent.trim();
  const given = statement.hypotheses.slice(0, 6).map(([, text]) => formula(text).textContent);
  const lines = [about, ...given, statement.hypotheses.length > 6 && "…"];
  return [...lines, `${given.length ? "⇒ " : ""}${formula(statement.expr).textContent}`];
}

function badge(status) {
  return status in STATUS_WORDS && html("span", `badge ${status}`, STATUS_WORDS[status]);
}
