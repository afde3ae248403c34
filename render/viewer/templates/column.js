// The proof in one column, to be read. The chosen step opens in place, with its explanation.

const OUTLINED = 100; // a longer proof opens as an outline
const LAZY = 150; // of more rows than these, only the runs in view are laid out
const RUN = 16; // rows; with a run for each row, finding those in view would take longer than a frame
const GUIDE =
  "Choose a step to see why it holds. Its bar, at the left, runs down to its last use. " +
  "Space is the most bars side by side, and cumulative cost is their total length.";

class Column {
  chosen = null;

  /** `page` has the proof and the library, and knows the address of each step. */
  constructor(page) {
    this.page = page;
    this.proof = page.proof;
    this.outline = new Outline(this.proof);
    this.outline.close(this.proof.size > OUTLINED ? this.outline.all : []);
    this.list = html("div", "steps card");
    this.list.addEventListener("click", (event) => this.click(event));
    const names = legend(this.proof.names);
    const hint = html("span", "soft", " for what repeats. Click one in a formula to write it out.");
    const details = html("details", "names", html("summary", "", "Names", hint), names);
    details.open = true;
    this.keySteps = html("p", "key-steps");
    const guide = html("p", "aid guide", GUIDE);
    this.element = html("div", "column", names && details, this.keySteps, guide, this.list);
  }

  draw() {
    const { list, proof } = this;
    this.order = this.page.order;
    this.rows = this.outline.rows(this.order);
    this.gutter = new Gutter(this.rows, clamp(innerWidth / 11, 36, 130));
    this.items = this.rows.map((row, index) => this.item(row, index));
    const hasClaims = this.rows.some((row) => row.isClaim);
    const longest = hasClaims ? Infinity : largest(proof.labels.map((label) => label.length));
    list.style.setProperty("--gutter", `${this.gutter.width}px`);
    list.style.setProperty("--stroke", `${clamp(this.gutter.pitch / 4, 0.6, 2)}px`);
    list.style.setProperty("--digits", `${String(proof.size).length * 9.5}px`);
    list.style.setProperty("--reason", `${clamp(longest + 2 * String(proof.size).length + 4, 14, 21)}ch`);
    list.classList.toggle("lazy", this.rows.length > LAZY);
    list.classList.toggle("whole", !this.outline.closed.size);
    list.classList.toggle("before", this.order === proof.original);
    fill(
      list,
      range(0, Math.ceil(this.rows.length / RUN)).map((number) => this.run(number * RUN)),
    );
    press("#outline", this.outline.closed.size > 0);
    this.drawKeySteps();
  }

  /** A link to the first step that cites each key theorem, which a fold may hide. */
  drawKeySteps() {
    const { page, proof, order } = this;
    const firsts = [...page.keyTheorems.keys()].map((label) =>
      order.order.find((vertex) => proof.labels[vertex] === label),
    );
    const links = order.order
      .filter((vertex) => firsts.includes(vertex))
      .map((vertex) =>
        link(
          page.hrefOfStep(vertex),
          "",
          `${order.stepOf(vertex)} `,
          html("span", "label", proof.labels[vertex]),
        ),
      );
    fill(this.keySteps, [html("b", "", "Key steps"), links]).hidden = !links.length;
  }

  /** Until a run is laid out, its height is guessed from the lengths of its formulas. */
  run(start) {
    const run = html("ol", "", this.items.slice(start, start + RUN));
    const lines = this.rows
      .slice(start, start + RUN)
      .map(({ vertex }) => 1 + this.proof.formulas[vertex].length / 400);
    run.style.setProperty("--lines", Math.round(lines.reduce((sum, each) => sum + each)));
    return run;
  }

  item({ vertex, isClaim }, index) {
    const { page, proof, order } = this;
    const premises = between(
      ", ",
      proof.citations[vertex].map((premise) => page.stepLink(premise)),
    );
    const label = proof.labels[vertex];
    const reason = isClaim
      ? link(page.hrefOfStep(vertex), "owed", toBeShown(order, vertex))
      : [reference(label, page.library), " ", html("span", "cited", premises)];
    const number = isClaim ? html("span", "number") : page.stepLink(vertex, "number");
    const keyTheorem = !isClaim && page.keyTheorems.get(label);
    const about = keyTheorem && html("p", "key-gist", gist(keyTheorem, page.library));
    const body = html("div", "body", proof.formula(vertex), !isClaim && this.foldButton(vertex), about);
    const kind = isClaim ? " claim" : label === "?" ? " unknown" : vertex === proof.sink ? " last" : "";
    const line = html("div", "line", number, html("span", "reason", reason), body);
    const item = html("li", `step${kind}${keyTheorem ? " pivotal" : ""}`, this.gutter.slice(index), line);
    item.style.setProperty("--depth", this.outline.closed.size ? this.outline.around(vertex).length : 0);
    return standFor(vertex, item);
  }

  foldButton(vertex) {
    const count = this.outline.inside[vertex];
    if (!count) return null;
    const isClosed = this.outline.closed.has(vertex);
    const fold = html("button", "fold", `${isClosed ? "show" : "fold"} ${count} steps`);
    fold.title = "The steps that serve only this one";
    fold.setAttribute("aria-expanded", !isClosed);
    return fold;
  }

  rowOf(vertex) {
    return this.gutter.bars.get(vertex)?.made;
  }

  itemOf(vertex) {
    return this.items?.[this.rowOf(this.outline.hosts[vertex])];
  }

  /** Show the page's order with one step, or none, explained. `cited` is what that step applies. */
  show(vertex, cited) {
    const top =
      vertex === null
        ? undefined
        : this.gutter && this.items[this.rowOf(vertex)]?.getBoundingClientRect().top;
    const uncovered = vertex !== null && this.outline.uncover(vertex);
    [this.chosen, this.cited] = [vertex, cited];
    if (uncovered || this.order !== this.page.order) this.draw();
    this.explain();
    if (vertex !== null) this.bringIntoView(this.itemOf(vertex), top);
  }

  explain() {
    const { list, chosen } = this;
    for (const stale of list.querySelectorAll(".explanation, .traced")) stale.remove();
    const row = chosen === null ? undefined : this.rowOf(chosen);
    const isShown = row !== undefined;
    assign(list, "chosen", isShown ? [this.items[row]] : []);
    assign(list, "needed", isShown ? this.rows[row].uses.map((premise) => this.itemOf(premise)) : []);
    if (!isShown) return;
    this.items[row].append(explanation(this.page, chosen, this.cited));
    for (const [each, d] of this.gutter.trace(row))
      find("circle", this.items[each]).before(svg("path", { class: "traced", d }));
  }

  /** A step that was in view at `top` moves as little as it can. Any other comes near the top. */
  bringIntoView(item, top) {
    const ceiling = find("#tools").offsetHeight + 8;
    const wanted = top >= 0 && top < innerHeight ? top : ceiling + innerHeight / 6;
    this.hold(item, () => Math.max(ceiling, Math.min(wanted, innerHeight - item.offsetHeight - 16)));
  }

  /** Scroll to put a row at a height. Rows that come into view then get their true size, so look again. */
  hold(item, height, frames = 3) {
    scrollBy(0, item.getBoundingClientRect().top - height());
    cancelAnimationFrame(this.holding);
    if (frames)
      this.holding = requestAnimationFrame(() => item.isConnected && this.hold(item, height, frames - 1));
  }

  /** Change what is shown, and leave a step where it is: by default the chosen one, or the first in view. */
  keeping(change, vertex = this.chosen ?? this.firstInView()) {
    const top = vertex === null ? 0 : this.itemOf(vertex).getBoundingClientRect().top;
    change();
    if (vertex !== null) this.hold(this.itemOf(vertex), () => top);
  }

  firstInView() {
    if (this.list.getBoundingClientRect().top > 0) return null;
    const isBelow = (element) => element.getBoundingClientRect().bottom > find("#tools").offsetHeight + 30;
    const first = [...([...this.list.children].find(isBelow)?.children ?? [])].find(isBelow);
    return first ? vertexAt(first) : null;
  }

  refold(change, vertex) {
    this.keeping(() => {
      change();
      this.draw();
      this.explain();
    }, vertex);
    const host = this.outline.hosts[this.chosen] ?? null;
    if (host !== this.chosen) this.page.choose(host);
  }

  toggleOutline() {
    const { outline } = this;
    this.refold(() => outline.close(outline.closed.size ? [] : outline.all));
  }

  move(by) {
    const steps = this.rows.filter((row) => !row.isClaim).map((row) => row.vertex);
    const place = this.chosen === null ? steps.indexOf(this.firstInView()) : steps.indexOf(this.chosen) + by;
    this.page.choose(steps[clamp(place, 0, steps.length - 1)]);
  }

  click({ target }) {
    const vertex = vertexAt(target);
    if (vertex === null) return;
    if (target.matches(".fold")) {
      this.refold(() => this.outline.set(vertex, !this.outline.closed.has(vertex)), vertex);
      find(".fold", this.itemOf(vertex)).focus({ preventScroll: true });
    } else if (!target.closest("a, .explanation") && getSelection().isCollapsed) {
      visit(this.page.addressOf(vertex === this.chosen ? null : vertex));
    }
  }

  /** The arrows scroll the page as usual until a step is chosen. */
  keys() {
    const { chosen, outline, page } = this;
    const always = { j: () => this.move(1), k: () => this.move(-1), f: () => this.toggleOutline() };
    if (chosen === null) return always;
    const fold = outline.inside[chosen] && !outline.closed.has(chosen) ? chosen : outline.around(chosen)[0];
    const label = this.proof.labels[chosen];
    return {
      ...always,
      ArrowDown: always.j,
      ArrowUp: always.k,
      Home: () => this.move(-Infinity),
      End: () => this.move(Infinity),
      ArrowRight: () => this.refold(() => outline.set(chosen, false)),
      ArrowLeft: () => fold !== undefined && this.refold(() => outline.set(fold, true)),
      Enter: () => page.library.has(label) && visit({ label }),
      Escape: () => this.keeping(() => page.choose(null)),
    };
  }
}
