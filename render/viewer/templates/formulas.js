// Formulas: in the database's notation or in ASCII, with names for subformulas or written out.

const BRACKETS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<.", ">."],
]);
const ENDS_TERM = /[\p{L}\p{N}\p{M})\]}⟩〉]$/u;
const STARTS_TERM = /^[\p{L}\p{N}([{⟨〈∀∃¬∑⋃⋂]/u;
const PUNCTUATION = new Set(["(", ")", ",", ""]); // too common to be worth pointing at
const hasElement = (symbol) => !PUNCTUATION.has(symbol);
const NAME_SHAPE = { before: false, after: false, ends: true, starts: true };

const notation = {
  glyphs: new Map(),
  variables: new Map(),
  typecodes: /** @type {string[]} */ ([]),
  shapes: new Map(),
  ascii: false,
  named: true,
  phrase: 10, // a bracket of no more symbols is kept on one line

  adopt({ glyphs, variables, typecodes }) {
    Object.assign(this, { glyphs: new Map(glyphs), variables: new Map(variables), ascii: !glyphs.length });
    this.typecodes = typecodes;
  },

  /** The typecode of a variable. A constant has none. */
  typeOf(symbol) {
    return this.typecodes[this.variables.get(symbol)];
  },

  /** A symbol's runs of text without the spaces around them, and what it wants beside it. */
  shapeOf(symbol) {
    if (this.ascii || !symbol) return { runs: [[symbol, ""]], text: symbol };
    if (!this.shapes.has(symbol)) {
      const plain = /^(\w+|[()[\]{}])$/.test(symbol) ? symbol : ` ${symbol} `;
      this.shapes.set(symbol, shape(this.glyphs.get(symbol) ?? [[plain, ""]]));
    }
    return this.shapes.get(symbol);
  },
};

function shape(glyph) {
  const spaced = glyph.map(([text]) => text).join("");
  const inked = ([text]) => text.trim();
  const runs = glyph.slice(glyph.findIndex(inked), glyph.findLastIndex(inked) + 1).map((run) => [...run]);
  runs[0][0] = runs[0][0].trimStart();
  runs.at(-1)[0] = runs.at(-1)[0].trimEnd();
  if (spaced.endsWith("-")) runs.at(-1)[0] += "\u2060"; // a line may not end with the sign of a number
  const text = runs.map(([text]) => text).join("");
  const [before, after] = [spaced.startsWith(" "), spaced.endsWith(" ")];
  return { runs, text, before, after, starts: STARTS_TERM.test(text), ends: ENDS_TERM.test(text) };
}

/** The names of one proof. */
class Names {
  constructor(definitions = []) {
    this.definitions = new Map(definitions);
    this.numbers = new Map(definitions.map(([name], number) => [name, number]));
  }

  expand(text) {
    const meaning = (symbol) =>
      this.definitions.has(symbol) ? this.expand(this.definitions.get(symbol)) : symbol;
    return text.split(" ").map(meaning).join(" ");
  }

  /** Those that the texts use, and those that their definitions use. */
  usedIn(texts) {
    const symbols = new Set(texts.flatMap((text) => text.split(" ")));
    for (const symbol of symbols)
      this.definitions
        .get(symbol)
        ?.split(" ")
        .forEach((each) => symbols.add(each));
    return [...this.definitions.keys()].filter((name) => symbols.has(name));
  }
}

const NO_NAMES = new Names();
const sources = new WeakMap(); // of each formula on the page: its text, its names, and which are opened

function formula(text, names = NO_NAMES, tag = "span") {
  const element = html(tag, "formula");
  sources.set(element, { text, names, opened: new Set() });
  return drawFormula(element);
}

/** The symbols to show. `place` tells apart the uses of a name, and `within` is that of an opened one. */
function symbolsOf(source, text = source.text, within = "") {
  return text.split(" ").flatMap((symbol, index) => {
    const definition = source.names.definitions.get(symbol);
    if (definition === undefined) return { symbol, within, shape: notation.shapeOf(symbol) };
    const place = `${within}.${index}`;
    if (!notation.named) return symbolsOf(source, definition);
    if (source.opened.has(place)) return symbolsOf(source, definition, place);
    return { symbol, within, place, shape: { ...NAME_SHAPE, text: symbol } };
  });
}

/** The symbols, each with the `gap` before it. A definition brings its own, but terms must not run together. */
function typeset(source) {
  const symbols = symbolsOf(source);
  const opened = [];
  symbols.forEach((each, index) => {
    const [left, right] = [symbols[index - 1]?.shape, each.shape];
    const hugs = left?.text === "(" || right.text === ")";
    const spaced =
      left && (notation.ascii || (!hugs && (left.after || right.before || (left.ends && right.starts))));
    // A line breaks before an operator, and not after it or after the typecode.
    const isTied = left?.after && (index === 1 || left.before) && !right.before;
    each.gap = !spaced ? "" : isTied ? "\u00a0" : " ";
    if (BRACKETS.has(each.symbol)) opened.push(index);
    else if (each.symbol === BRACKETS.get(symbols[opened.at(-1)]?.symbol)) {
      const start = opened.pop();
      if (notation.ascii || index - start >= notation.phrase) return;
      for (const inner of symbols.slice(start + 1, index + 1)) inner.gap &&= "\u00a0";
    }
  });
  return symbols;
}

function drawFormula(element) {
  const source = sources.get(element);
  element.replaceChildren();
  let [parent, within, plain] = [element, "", ""]; // punctuation and spaces in a row make one text node
  const flush = (...nodes) => {
    parent.append(...(plain ? [plain] : []), ...nodes);
    plain = "";
  };
  for (const each of typeset(source)) {
    if (each.within !== within) {
      flush();
      within = each.within;
      parent = within ? element.appendChild(openedName(within)) : element;
    }
    plain += each.gap;
    const drawn = each.place ? nameTag(each.symbol, source.names, each.place) : drawSymbol(each);
    if (drawn) flush(drawn);
    else plain += each.shape.text;
  }
  flush();
  return element;
}

/** An element for a symbol, which the reader can point at. Punctuation is left as plain text. */
function drawSymbol({ symbol, shape: { runs } }) {
  if (!hasElement(symbol)) return null;
  const type = notation.variables.get(symbol);
  const element = html("span", type === undefined ? "symbol" : `symbol type-${type % 4}`);
  for (const [text, style] of runs) element.append(style ? html("span", style, text) : text);
  return element;
}

function nameTag(name, names, place) {
  const tag = html("span", `name name-${names.numbers.get(name) % 6}`, name);
  if (place) tag.dataset.place = place;
  return tag;
}

function openedName(place) {
  const element = html("span", "opened");
  element.dataset.place = place;
  return element;
}

function redrawFormulas() {
  document.body.classList.toggle("ascii", notation.ascii);
  document.body.classList.toggle("unnamed", !notation.named);
  document.querySelectorAll(".formula").forEach(drawFormula);
}

/** Each name with what it stands for. */
function legend(names, shown = [...names.definitions.keys()]) {
  const entry = (name) =>
    html(
      "div",
      "pair",
      html("dt", "", nameTag(name, names)),
      formula(names.definitions.get(name), names, "dd"),
    );
  return shown.length > 0 && html("dl", "legend", shown.map(entry));
}

// A click writes a name out where it stands, and another puts the name back. Neither chooses a step.
document.addEventListener(
  "click",
  (event) => {
    const name = event.target.closest("[data-place]");
    if (!name || !getSelection().isCollapsed) return;
    event.stopPropagation();
    const element = name.closest(".formula");
    const { opened } = sources.get(element);
    if (!opened.delete(name.dataset.place)) opened.add(name.dataset.place);
    drawFormula(element);
  },
  { capture: true },
);

document.addEventListener("pointerover", ({ target }) => {
  if (!target.matches(".name[data-place]")) return;
  const { names } = sources.get(target.closest(".formula"));
  target.title = formula(names.definitions.get(target.textContent), names).textContent;
});
