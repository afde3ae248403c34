// Search as you type. The results are a page, so Back returns to them.

const RESULTS = 20; // at a time

class Search {
  box = find("#search");
  isWhole = false; // until the words and formulas have arrived, only labels are searched

  /** `refresh` shows the page at the current address. */
  constructor(library, refresh) {
    Object.assign(this, { library, refresh });
    this.box.addEventListener("focus", () => this.prepare());
    this.box.addEventListener("input", () => {
      const address = { q: this.box.value };
      if (currentAddress().q === undefined) history.pushState(null, "", hrefOf(address));
      else amend(address);
      this.showing = refresh();
    });
    this.box.addEventListener("keydown", (event) => this.key(event));
  }

  prepare() {
    this.ranking ??= new Ranking(this.library.labels, { words: [], formulas: [] });
    this.loading ??= load("search").then((texts) => {
      Object.assign(this, { ranking: new Ranking(this.library.labels, texts), isWhole: true });
      if (currentAddress().q !== undefined) this.showing = this.refresh();
    });
  }

  async page(query) {
    if (!query.trim()) {
      return notice("Search", "Type a label, words of a description, or symbols with spaces between them.");
    }
    this.prepare();
    const found = this.ranking.find(query);
    const count = this.isWhole
      ? counted(found.length, "statement")
      : `${counted(found.length, "label")} so far`;
    const heading = html("h1", "found", `${count} for “${query.trim()}”`);
    const element = html("article", "", heading, await statementList(found, this.library, RESULTS));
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
    return [...document.querySelectorAll(".statements li > :first-child a")];
  }

  move(by) {
    const stops = [this.box, ...this.results()];
    stops[clamp(stops.indexOf(document.activeElement) + by, 0, stops.length - 1)].focus();
  }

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
