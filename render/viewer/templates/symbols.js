// @ts-check
// The card that says what a symbol means. It opens when the reader points at one, taps it, or presses W.

const HOVER_DELAY = 300; // milliseconds, so that a pointer may cross a formula, or cross over to the card

class SymbolCard {
  element = Object.assign(html("aside", "card"), { id: "meaning", hidden: true, ariaLive: "polite" });
  /** @type {Element | null} the symbol on the page that the card is beside */
  anchor = null;
  /** @type {"pointer" | "click" | "keys"} what opened it; only the first closes when the pointer leaves */
  openedBy = "pointer";
  /** @type {Element[]} the symbols that the keys go through */
  walked = [];
  timer = 0;
  turn = 0;

  /** @param {Statements} library */
  constructor(library) {
    this.library = library;
    if (!library.grammar.axioms.size) return; // a page without a database has nothing to say
    document.body.classList.add("explained");
    document.body.append(this.element);
    addEventListener("pointerover", (event) => event.pointerType !== "touch" && this.hover(event));
    addEventListener("click", (event) => this.click(event), { capture: true });
    addEventListener("focusin", ({ target }) => this.focus(/** @type {Element} */ (target)));
    addEventListener("keydown", ({ key }) => key in this.keys() || key === "Shift" || this.close(), true);
  }

  /** @param {PointerEvent} event */
  hover({ target, buttons }) {
    clearTimeout(this.timer);
    const symbol = symbolAt(target);
    if (buttons || this.holds(target) || (symbol && symbol === this.anchor)) return;
    if (symbol) this.timer = setTimeout(() => this.open(symbol, "pointer"), HOVER_DELAY);
    else if (this.openedBy === "pointer") this.timer = setTimeout(() => this.close(), HOVER_DELAY);
  }

  /**
   * A mouse has hovering for the card, so its click on a step still chooses the step. A tap cannot do both.
   * @param {MouseEvent} event
   */
  click(event) {
    const symbol = symbolAt(event.target);
    const isTap = event instanceof PointerEvent && event.pointerType === "touch";
    const isInside = this.holds(event.target);
    const hasOtherUse = symbol?.closest(isTap ? "summary" : "summary, .line, .row, .opened");
    if (symbol && !hasOtherUse && getSelection()?.isCollapsed) {
      event.stopPropagation();
      if (isInside) this.show(symbol);
      else if (symbol === this.anchor && this.openedBy === "click") this.close();
      else this.open(symbol, "click");
    } else if (!isInside || (event.target instanceof Element && event.target.closest("a"))) this.close();
  }

  /** @param {Element} target */
  focus(target) {
    if (this.holds(target) || !target.matches(".assertion:focus-visible")) return;
    this.walk(1, target);
  }

  /** @param {EventTarget | null} target */
  holds(target) {
    return target instanceof Node && this.element.contains(target);
  }

  /** @returns {Record<string, () => unknown>} */
  keys() {
    if (!this.element.isConnected) return {};
    const always = { w: () => this.walk(1), W: () => this.walk(-1) };
    if (!this.anchor) return always;
    const close = { ...always, Escape: () => this.close() };
    if (this.openedBy !== "keys") return close;
    const follow = () => (find(".definition a", this.element) ?? find("a", this.element))?.click();
    return { ...close, ArrowRight: always.w, ArrowLeft: always.W, Enter: follow };
  }

  /**
   * Go to the next or the previous constant, of the chosen step or else of the statement. Each comes once.
   * @param {number} by
   * @param {Element | null} within
   */
  walk(by, within = find(".step.chosen > .line") ?? find(".assertion")) {
    if (!this.anchor || this.openedBy !== "keys") {
      const constants = [...(within?.querySelectorAll(".symbol:not([class*=type-])") ?? [])];
      const texts = constants.map((each) => each.textContent);
      this.walked = constants.filter((each, place) => texts.indexOf(each.textContent) === place);
    }
    const place = this.anchor ? this.walked.indexOf(this.anchor) : -1;
    const next = this.walked.at(place < 0 ? Math.min(by, 0) : (place + by) % this.walked.length);
    next?.scrollIntoView({ block: "nearest" });
    if (next) this.open(next, "keys");
  }

  /**
   * @param {Element} symbol
   * @param {"pointer" | "click" | "keys"} openedBy
   */
  open(symbol, openedBy) {
    this.close();
    if (!symbol.isConnected) return;
    Object.assign(this, { anchor: symbol, openedBy });
    symbol.classList.add("asked");
    this.show(symbol);
  }

  close() {
    clearTimeout(this.timer);
    this.anchor?.classList.remove("asked");
    this.anchor = null;
    this.element.hidden = true;
  }

  /**
   * Fill the card. The symbol is its anchor, or one in the card itself.
   * @param {Element} element
   */
  async show(element) {
    const turn = ++this.turn;
    const { symbols, place } = placeInFormula(element);
    const [symbol, { library }] = [symbols[place], this];
    const syntax = library.grammar.explain(symbols).owners[place];
    const glyph = !notation.ascii && formula(symbol);
    const head = html(
      "p",
      "head",
      glyph,
      html("code", "", symbol),
      syntax && reference(syntax.label, library),
    );
    const body = syntax ? await meaningOf(syntax, library) : html("p", "", roleOf(symbol, library.grammar));
    if (turn !== this.turn || !this.anchor) return;
    const hint =
      this.openedBy === "keys" && html("p", "aid", "← → other symbols · Enter follows · Esc closes");
    fill(this.element, [head, body, hint]).hidden = false;
    this.place(this.anchor.getBoundingClientRect());
  }

  /**
   * Below the symbol, or above it if only there the card fits in the window.
   * @param {DOMRect} box
   */
  place({ left, top, bottom }) {
    const { offsetWidth, offsetHeight, style } = this.element;
    const isAbove = bottom + offsetHeight + 8 > innerHeight && top - offsetHeight > 8;
    style.left = `${scrollX + clamp(left - 16, 8, document.documentElement.clientWidth - offsetWidth - 8)}px`;
    style.top = `${scrollY + (isAbove ? top - offsetHeight - 4 : bottom + 4)}px`;
  }
}

/**
 * The symbol that an event is on. One in a link is part of the link.
 * @param {EventTarget | null} target
 */
function symbolAt(target) {
  return target instanceof Element && !target.closest("a") ? target.closest(".symbol") : null;
}

/**
 * The symbols of the formula that an element is in, and the place of that element among them.
 * @param {Element} element
 */
function placeInFormula(element) {
  const whole = /** @type {Element} */ (element.closest(".formula"));
  /** @type {{symbol: string, place?: string}[]} */
  const shown = symbolsOf(sources.get(whole));
  const drawn = [...shown.keys()].filter((at) => !shown[at].place && hasElement(shown[at].symbol));
  const place = drawn[[...whole.querySelectorAll(".symbol")].indexOf(element)];
  return { symbols: shown.map(({ symbol }) => symbol), place };
}

/**
 * What a piece of syntax is, and its definition as far as the library has it.
 * @param {Syntax} syntax
 * @param {Statements} library
 */
async function meaningOf(syntax, library) {
  const known = syntax.definitions.filter((label) => library.has(label));
  // If a file of the site does not load, the label alone is shown.
  const [definition] = await Promise.all(known.map((label) => library.statement(label))).catch(() => []);
  const form = formOf(syntax);
  return [
    html("p", "", form.includes(" ") && [formula(form), " "], gist(syntax, library)),
    html("p", "definition", originOf(syntax, library)),
    definition && html("p", "says", sayings(definition)),
    definition && html("p", "gist", gist(definition, library)),
  ];
}

/**
 * What a symbol is that belongs to no syntax axiom.
 * @param {string} symbol
 * @param {Grammar} grammar
 */
function roleOf(symbol, grammar) {
  const type = notation.typeOf(symbol);
  if (type) return `A variable of the type “${type}”. Any expression of that type may be put in its place.`;
  if (grammar.holders.has(symbol)) return "Punctuation, which many notations share.";
  if (grammar.roots.has(symbol) || notation.typecodes.includes(symbol)) {
    return "A type. It says that what follows is a well-formed expression of this type.";
  }
  return symbol === "|-"
    ? "Says that what follows is provable."
    : "A constant. This page has no syntax axiom for it.";
}
