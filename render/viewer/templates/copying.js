// Copying gives Metamath's ASCII for every formula in the selection, with its names written out.

const LINES = "li, p, h1, h2, h3, tr, .row, .pair";

/** The symbols of a formula that the selection touches. */
function selectedSymbols(element, selection) {
  const offset = (node, place, otherwise) => {
    if (!element.contains(node)) return otherwise;
    const before = new Range();
    before.setStart(element, 0);
    before.setEnd(node, place);
    return before.toString().length;
  };
  const from = offset(selection.startContainer, selection.startOffset, 0);
  const to = offset(selection.endContainer, selection.endOffset, Infinity);
  const source = sources.get(element);
  let end = 0;
  const touched = typeset(source).filter(({ gap, shape: { text } }) => {
    end += gap.length + text.length;
    return end > from && end - text.length < to;
  });
  return source.names.expand(touched.map(({ symbol }) => symbol).join(" "));
}

/** The selected text, or null if it holds no formula. */
function selectedText(selection) {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  let [text, line, last] = ["", null, null];
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!selection.intersectsNode(node)) continue;
    const parent = node.parentElement;
    const inFormula = parent.closest(".formula");
    if ((inFormula && inFormula === last) || parent.closest("button") || !parent.checkVisibility()) continue;
    const from = node === selection.startContainer ? selection.startOffset : 0;
    const to = node === selection.endContainer ? selection.endOffset : undefined;
    const piece = inFormula ? selectedSymbols(inFormula, selection) : node.data.slice(from, to);
    if (text && parent.closest(LINES) !== line) text = `${text.trimEnd()}\n`;
    else if (/\S$/.test(text) && /^[^\s,.]/.test(piece)) text += " ";
    [text, line, last] = [text + piece, parent.closest(LINES), inFormula ?? last];
  }
  return last && text.trim();
}

document.addEventListener("copy", (event) => {
  const selection = getSelection();
  const text = selection.isCollapsed ? null : selectedText(selection.getRangeAt(0));
  if (!text) return;
  event.clipboardData.setData("text/plain", text);
  event.preventDefault();
});
