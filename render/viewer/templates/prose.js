// Comments, from the trees that render/markup.py makes of them, and links to statements.

const STATUS_WORDS = {
  incomplete: "incomplete",
  failed: "failed",
  resting: "rests on a gap",
  unchecked: "not checked",
};
const NO_LINKS = { has: () => false };

/**
 * Text, or a name followed by children. render/trees.py lists the names.
 * @typedef {string | [string, ...any[]]} ProseNode
 */

/**
 * The elements that show a comment.
 * @param {ProseNode[]} nodes
 * @param {any} library says which labels can be linked to; with NO_LINKS, addresses are not linked either
 * @returns {(Node | string)[]}
 */
function prose(nodes, library) {
  return nodes.map((node) => {
    if (typeof node === "string") return node;
    const [name, first, ...rest] = node;
    if (name === "math") return formula(first);
    if (name === "ref") return reference(first, library);
    if (name === "credit") return html("span", "credit", first);
    if (name === "url") {
      if (library === NO_LINKS) return html("span", "", prose(rest, library));
      return Object.assign(link(first, "url", prose(rest, library)), { rel: "noreferrer" });
    }
    const hasAttributes = typeof first === "object" && !Array.isArray(first);
    const element = html(name, "", prose(hasAttributes ? rest : node.slice(1), library));
    if (hasAttributes) for (const key of Object.keys(first)) element.setAttribute(key, first[key]);
    return element;
  });
}

/**
 * The first paragraph of a description, without its credits.
 * @param {{description: ProseNode[]}} statement
 * @param {any} library
 */
function gist({ description }, library) {
  const [, ...nodes] = description.find((block) => block[0] === "p") ?? [];
  return prose(
    nodes.filter((node) => node[0] !== "credit"),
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
