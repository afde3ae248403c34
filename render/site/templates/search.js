// Search as you type. The results are a page, so Back returns to them.

const RESULTS = 20; // at a time

class Search {
  box = find("#search");

  /** `refresh` shows the page at the current address. */
  constructor(library, refresh) {
    this.library = library;
    this.box.addEventListener("focus", () => this.ranking(), { once: true });
    this.box.addEventListener("input", () => {
      const address = { q: this.box.value };
      if (currentAddress().q === undefined) history.pushState(null, "", hrefOf(address));
      else amend(address);
      this.showing = refresh();
    });
    this.box.addEventListener("keydown", (event) => this.key(event));
  }

  async ranking() {
    const texts = await load("search");
    return (this.ranked ??= new Ranking(this.library.labels, texts));
  }

  async page(query) {
    if (document.activeElement !== this.box) this.box.value = query;
    if (!query.trim()) {
      return notice("Search", "Type a label, words of a description, or symbols with spaces between them.");
    }
    const ranking = await this.ranking();
    if (currentAddress().q !== query) return null; // the reader has typed on
    const found = ranking.find(query);
    const heading = html("h1", "found", `${counted(found.length, "statement")} for “${query.trim()}”`);
    const element = html("article", "", heading, await statementList(found, this.library, RESULTS));
    return { title: query, element, keys: () => ({ ArrowDown: () => this.move(1), ArrowUp: () => this.move(-1) }) };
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
    await this.showing;
    this.move(1);
    if (event.key === "Enter") this.results()[0]?.click();
  }
}
