// The frame around the pages: the history, the keys and the theme.
//
// A page has an `element` and a `title`. It may have `show(address)`, `keys()`, `restyle(change)` and `close()`.

const REMEMBERED = 8; // pages that Back finds as they were left, folds and all

class Reader {
  page = null;
  pages = new Map(); // by place, the oldest first

  /** `placeOf(address)` names the page that an address is on, and `pageAt(address)` makes it. */
  constructor({ library, placeOf, pageAt, suffix, keys = {} }) {
    Object.assign(this, { placeOf, pageAt, suffix, symbols: new SymbolCard(library) });
    const help = () => find("#keys").open || find("#keys").showModal();
    this.keys = { a: () => this.toggleAscii(), d: () => this.setDark(press("#dark")), "?": help, ...keys };
    for (const [id, key] of Object.entries({ ascii: "a", dark: "d", help: "?" })) {
      find(`#${id}`).addEventListener("click", this.keys[key]);
    }
    find("#keys").addEventListener("click", () => find("#keys").close());
    find("#ascii").hidden = notation.ascii;
    redrawFormulas();
    this.recallTheme();
    history.scrollRestoration = "manual";
    // Any click or key may lead away, and Back should return to the same place.
    for (const type of ["click", "scrollend"])
      addEventListener(type, () => amend(null, { top: scrollY }), true);
    addEventListener("hashchange", () => this.open());
    addEventListener("keydown", (event) => this.key(event));
    this.open();
  }

  async open() {
    const address = currentAddress();
    const [place, turn, top] = [this.placeOf(address), (this.turn = Symbol()), history.state?.top ?? 0];
    const isNew = place !== this.place;
    try {
      const page = this.pages.get(place) ?? (await this.pageAt(address));
      if (turn !== this.turn) return;
      if (isNew) this.mount(page, place, top);
      await page.show?.(address);
      if (isNew && !address.step) scrollTo(0, top); // only now has a new page its full height
    } catch (error) {
      if (turn === this.turn) this.mount(notice("This page cannot be shown", error.message), null, 0);
      throw error;
    }
  }

  mount(page, place, top) {
    this.page?.close?.();
    this.symbols.close();
    Object.assign(this, { page, place });
    document.title = [...new Set([page.title, this.suffix])].join(" · ");
    document.body.classList.remove("comparing");
    fill(find("main"), [page.element]);
    if (this.pages.delete(place)) redrawFormulas();
    this.pages.set(place, page);
    if (this.pages.size > REMEMBERED) this.pages.delete(this.pages.keys().next().value);
    scrollTo(0, top);
    if (!document.activeElement.matches("input")) find("main").focus({ preventScroll: true });
  }

  key(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || find("#keys").open || isTaken(key, target)) return;
    const keys = { ...this.keys, ...this.page?.keys?.(), ...this.symbols.keys() };
    const action = keys[key] ?? keys[key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  }

  toggleAscii() {
    if (!notation.glyphs.size) return;
    const change = () => (notation.ascii = press("#ascii"));
    if (this.page?.restyle) return this.page.restyle(change);
    change();
    redrawFormulas();
  }

  setDark(isDark) {
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    withStorage((storage) => storage.setItem("mmtrace-theme", document.documentElement.dataset.theme));
  }

  recallTheme() {
    const theme = withStorage((storage) => storage.getItem("mmtrace-theme"));
    if (theme) document.documentElement.dataset.theme = theme;
    press("#dark", theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);
  }
}

function withStorage(action) {
  try {
    return action(sessionStorage);
  } catch {
    return null; // the browser may forbid it
  }
}

/** Whether the focused control has its own use for a key. */
function isTaken(key, target) {
  if (target.matches("input[type=search]")) return true;
  if (target.matches("select")) return key !== "ArrowLeft" && key !== "ArrowRight";
  if (target.matches(".canvas")) return key.startsWith("Arrow");
  return target.matches("a, button, summary") && (key === " " || key === "Enter");
}

function notice(title, ...content) {
  return { title, element: html("article", "", html("h1", "", title), html("p", "notice", content)) };
}
