// @ts-check
// Comments, from the trees that render/markup.py makes of them.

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
