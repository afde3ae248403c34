// @ts-check
// Search as you type. The results are a page, so Back returns to them.

const RESULTS = 10; // at first: a screenful, since loading and drawing them takes longer than finding them
const WAYS_TO_SEARCH = [
  ["sums of two squares", "words of a description, with any endings"],
  ["a+b=b+a", "a formula, with any letters for its variables; spaces and round brackets may be left out"],
  ["( _ + 1 ) < _", "_ stands for any subformula, and ?a for the same one wherever it occurs"],
  ["∅", "a symbol, in ASCII or as it is shown, finds its definition first"],
  ["ax-", "a label, or the beginning of one"],
];

function searchHelp() {
  /** @param {string[]} way */
  const row = ([q, meaning]) =>
    html("tr", "", html("td", "", link(hrefOf({ q }), "", html("code", "", q))), html("td", "soft", meaning));
  return html("table", "search-help", WAYS_TO_SEARCH.map(row));
}

class Search {
  /** @type {HTMLInputElement} */
  box = find("#search");
  /** @type {Ranking | undefined} */
  ranking;
  /** @type {Promise<void> | undefined} */
  loading;
  isWhole = false; // until the words and formulas have arrived, only labels are searched

  /**
   * @param {Statements} library
   * @param {() => Promise<void>} refresh shows the page at the current address
   */
  constructor(library, refresh) {
    this.library = library;
    this.refresh = refresh;
    this.box.addEventListener("focus", () => this.prepare());
    this.box.addEventListener("input", () => {
      const address = { q: this.box.value };
      if (currentAddress().q === undefined) history.pushState(null, "", hrefOf(address));
      else amend(address);
      this.showing = refresh();
    });
    this.box.addEventListener("keydown", (event) => this.key(event));
  }

  /** Start to load the words and formulas, and give what can be searched until then. */
  prepare() {
    this.loading ??= load("search").then((/** @type {SearchData} */ texts) => {
      Object.assign(this, { ranking: new Ranking(this.library, texts), isWhole: true });
      if (currentAddress().q !== undefined) this.showing = this.refresh();
    });
    return (this.ranking ??= new Ranking(this.library));
  }

  /** @param {string} query */
  async page(query) {
    if (!query.trim())
      return { title: "Search", element: html("article", "", html("h1", "", "Search"), searchHelp()) };
    const { numbers, isPartial, isCut } = this.prepare().find(query);
    const count = this.isWhole
      ? counted(numbers.length, "statement")
      : `${counted(numbers.length, "label")} so far`;
    const heading = html("h1", "found", `${isCut ? "The best " : ""}${count} for “${query.trim()}”`);
    const note =
      isPartial && numbers.length > 0 && "No statement has all of that. These have the most of it.";
    const list = await statementList(numbers, this.library, RESULTS);
    const element = html("article", "", heading, note && html("p", "notice soft", note), list, searchHelp());
    return {
      title: query,
      element,
      show: () => document.activeElement === this.box || (this.box.value = query),
      keys: () => ({ ArrowDown: () => this.move(1), ArrowUp: () => this.move(-1) }),
    };
  }

  focus() {
    this.box.focus();
    this.box.select();
  }

  results() {
    return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".statements li > :first-child a")]);
  }

  /** @param {number} by */
  move(by) {
    const stops = [this.box, ...this.results()];
    stops[
      clamp(stops.findIndex((each) => each === document.activeElement) + by, 0, stops.length - 1)
    ].focus();
  }

  /** @param {KeyboardEvent} event */
  async key(event) {
    if (event.key === "Escape") return find("main").focus({ preventScroll: true });
    if (!["Enter", "ArrowDown"].includes(event.key) || currentAddress().q === undefined) return;
    event.preventDefault();
    if (!this.library.has(this.box.value.trim())) await this.loading;
    await this.showing;
    this.move(1);
    if (event.key === "Enter") this.results()[0]?.click();
  }
}
