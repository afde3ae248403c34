// The page of a statement: its head, and its proof either to read or with two orders side by side.

class TheoremPage {
  vertex = null;
  comparison = null;

  /**
   * `record` is the proof, if there is one to show, and `keyTheorems` the substantial statements that it cites.
   * `above`, `aside` and `below` are what a site adds.
   */
  constructor(library, statement, record, { keyTheorems = [], above, aside, below } = {}) {
    Object.assign(this, { library, statement, title: statement.label });
    this.keyTheorems = new Map(keyTheorems.map((each) => [each.label, each]));
    this.proof = record && new Proof(record);
    const section = this.proof && this.proofSection();
    const head = statementHead(statement, library, this.proof, aside);
    this.element = html("article", "", above, head, section, below);
  }

  proofSection() {
    const { proof } = this;
    const section = fromTemplate("proof");
    this.policy = proof.orders.get(this.library.policy); // the order that O returns to
    this.column = new Column(this);
    this.stage = fill(find(".stage", section), [this.column.element]);
    const option = ({ name, meaning }) =>
      Object.assign(html("option", "", name), { value: name, title: meaning });
    const menu = fill(find("#policy", section), [...proof.orders.values()].map(option));
    menu.addEventListener("change", () => this.change({ order: proof.orders.get(menu.value) }));
    menu.hidden = proof.orders.size <= 2;
    find("#outline", section).hidden = !this.column.outline.all.length;
    find("#named", section).hidden = !proof.names.definitions.size;
    for (const [id, key] of Object.entries({ original: "o", outline: "f", named: "n", compare: "c" })) {
      find(`#${id}`, section).addEventListener("click", () => this.keys()[key]());
    }
    return section;
  }

  addressOf(vertex, order = this.order, compares = Boolean(this.comparison)) {
    return {
      label: this.statement.label,
      step: vertex === null ? null : order.stepOf(vertex),
      order: order.name === this.library.policy ? null : order.name,
      view: compares ? "compare" : null,
    };
  }

  hrefOfStep(vertex) {
    return hrefOf(this.addressOf(vertex));
  }

  stepLink = (vertex, className) => link(this.hrefOfStep(vertex), className, this.order.stepOf(vertex));

  /** Show what an address says. */
  async show(address) {
    if (!this.proof) return;
    const { proof, library } = this;
    const order = proof.orders.get(address.order) ?? proof.orders.get(library.policy);
    const vertex = order.order[address.step - 1] ?? null;
    const label = proof.labels[vertex];
    const turn = (this.turn = Symbol());
    // Only a site has to wait, and only for a statement that it has not yet loaded.
    let cited =
      vertex !== null && library.has(label) && label !== this.title ? library.statement(label) : null;
    if (cited instanceof Promise) cited = await cited;
    if (turn !== this.turn || !this.element.isConnected) return;
    Object.assign(this, { order, vertex, policy: order === proof.original ? this.policy : order });
    this.showTools(address.view === "compare");
    if (address.view === "compare") this.showComparison();
    else this.showColumn(cited);
  }

  showTools(compares) {
    const { order, proof } = this;
    const change = ([metric, before, after, , trend]) => {
      const figures = [html("b", "before", before), trend !== "same" && [" → ", html("b", "after", after)]];
      return [" ", html("span", "", `· ${metric} `, figures)];
    };
    const isKept =
      order !== proof.original && order.order.every((vertex, time) => proof.original.made[vertex] === time);
    const name = ` · ${order.name} order${isKept ? ", the same as the original" : ""}`;
    const steps = [counted(proof.size, "step"), proof.weights && ", weighted"];
    fill(find("#summary"), [steps, name, !compares && order.metrics.slice(0, 2).map(change)]).title =
      order.optimality;
    find("#policy").value = order.name;
    press("#original", order === proof.original);
    press("#named", notation.named);
    press("#compare", compares);
    document.body.classList.toggle("comparing", compares);
    notation.phrase = compares ? 10 : clamp(innerWidth / 45, 10, 28);
  }

  showColumn(cited) {
    this.close();
    this.column.show(this.vertex, cited);
  }

  showComparison() {
    this.comparison ??= new Comparison(this.proof, this.stage);
    this.comparison.show(this.order, this.vertex);
    scrollTo(0, 0);
  }

  /** End the comparison, if there is one. */
  close() {
    if (!this.comparison) return;
    this.comparison.pause();
    this.comparison = null;
    fill(this.stage, [this.column.element]);
    redrawFormulas(); // the notation may have changed while the column was away
  }

  /** Show another step, order or view, in place of this one in the history. */
  change({ vertex = this.comparison ? this.comparison.pinned : this.vertex, order = this.order, compares }) {
    const address = this.addressOf(vertex, order, compares);
    amend(address);
    this.show(address);
  }

  choose(vertex) {
    this.change({ vertex });
  }

  /** Change how formulas look, without losing the reader's place. */
  restyle(change) {
    const redraw = () => {
      change();
      redrawFormulas();
    };
    if (this.proof && !this.comparison) this.column.keeping(redraw);
    else redraw();
  }

  cyclePolicy(by) {
    const orders = [...this.proof.orders.values()];
    this.change({ order: orders.at((orders.indexOf(this.order) + by) % orders.length) });
  }

  keys() {
    if (!this.order) return {};
    const other = this.order === this.proof.original ? this.policy : this.proof.original;
    return {
      o: () => this.change({ order: other }),
      p: () => this.cyclePolicy(1),
      P: () => this.cyclePolicy(-1),
      c: () => this.change({ compares: !this.comparison, order: this.policy }),
      n: () => this.restyle(() => (notation.named = press("#named"))),
      ...(this.comparison ?? this.column).keys(),
    };
  }
}
