// Two orders side by side, with their boards, played step by step; or the verifier's stack.

const WORDY = 70; // from this mean length on, formulas get a line of their own
const LONG = 200; // and from this many steps on, whose numbers and bars take the room
const ROW_KEYS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

class Comparison {
  stack = false;
  current = 0; // the vertex that the new order, or the stack, has just made
  hovered = null;
  pinned = null;
  player = null;

  constructor(proof, stage) {
    this.proof = proof;
    this.root = fromTemplate("comparison");
    fill(stage, [this.root]);
    // It opens at the original's fullest board, which is what reordering is for.
    this.time = proof.original.live.indexOf(largest(proof.original.live));
    this.prepareStyle();
    this.timeline = new Timeline();
    this.graph = new Graph(proof);
    this.sides = ["#before", "#after"].map((id) => ({
      board: new Board(proof, find(id)),
      listing: new Listing(proof, find(id)),
    }));
    this.listen();
  }

  prepareStyle() {
    const { size, formulas, moves } = this.proof;
    const letters = formulas.reduce((sum, text) => sum + text.length, 0) / (notation.ascii ? 1 : 2);
    this.root.classList.toggle("wordy", letters === 0 || letters > WORDY * size || size > LONG);
    this.root.style.setProperty("--digits", `${String(size).length * 7.5}px`);
    this.root.style.setProperty("--cited", `${String(size).length * 20 + 14}px`);
    find("#stack").hidden = !moves.length;
  }

  // Drawing

  /** Put `order` beside the original, at `vertex` if there is one. */
  show(order, vertex) {
    this.order = order;
    const orders = [this.proof.original, order];
    const lanes = orders.map(lanesByVertex);
    const width = largest(lanes.flat()) + 1;
    this.root.style.setProperty("--entries", clamp(width, 4, 10));
    this.sides.forEach(({ listing }, side) => listing.draw(orders[side], lanes[side], width));
    this.graph.number(order);
    find("#after .meaning").textContent = `${order.name}: ${order.meaning}`;
    find("#optimality").textContent = order.optimality;
    fill(find("#metrics"), order.metrics.map(tile));
    this.drawTimeline();
    if (vertex === null) this.goTo(this.time);
    else this.select(order, vertex);
  }

  drawTimeline() {
    const { proof } = this;
    if (this.stack) {
      let depth = 0;
      const counts = proof.moves.map(([, popped]) => (depth += 1 - popped));
      this.timeline.draw("Stack", [
        { tone: "before", name: "depth", counts, timeOf: (each) => this.moveOf(each) },
      ]);
      return;
    }
    const series = (tone, { name, live, made }) => ({
      tone,
      name,
      counts: live,
      timeOf: (each) => made[each],
    });
    const both = [series("before", proof.original), series("after", this.order)];
    this.timeline.draw(proof.weights ? "Live weight" : "Live results", both);
  }

  moveOf(vertex) {
    return this.proof.moves.findIndex(([pushed]) => pushed === vertex);
  }

  showSteps() {
    for (const { board, listing } of this.sides) {
      const { order } = listing;
      board.showLive(order, this.time);
      listing.show(order.order[this.time], order.liveAt(this.time), this.pinned);
    }
    return [this.order.order[this.time], this.order.liveAt(this.time)];
  }

  showStack() {
    const { moves, original } = this.proof;
    const { stack, popped } = stackAt(moves, this.time);
    this.sides[0].board.showStack(original, stack);
    this.sides[1].board.showMove(original, popped, moves[this.time]);
    for (const { listing } of this.sides) listing.show(stack.at(-1), stack, this.pinned);
    return [stack.at(-1), stack];
  }

  goTo(time, pinned = null) {
    const { timeline, graph } = this;
    Object.assign(this, { time: clamp(time, 0, timeline.length - 1), pinned, hovered: null });
    const [current, held] = this.stack ? this.showStack() : this.showSteps();
    this.current = current;
    graph.show(current, held);
    graph.reveal(pinned ?? current);
    timeline.show(this.time);
    const unit = this.stack ? "Move" : "Step";
    find("#position").textContent = `${unit} ${figure(this.time + 1)} of ${figure(timeline.length)}`;
    this.mark();
  }

  /** Mark the step that is pointed at, its premises and its users, wherever they appear. */
  mark() {
    const { proof, graph, root } = this;
    const pointed = this.hovered ?? this.pinned;
    const roles = new Map();
    if (pointed !== null) {
      for (const premise of proof.premises[pointed]) roles.set(premise, "premise");
      for (const user of proof.users[pointed]) roles.set(user, "user");
      roles.set(pointed, "pointed");
    }
    const marked = {
      pointed: [],
      premise: graph.edgesAt("user", pointed),
      user: graph.edgesAt("premise", pointed),
    };
    for (const element of root.querySelectorAll("[data-vertex]")) {
      marked[roles.get(Number(element.dataset.vertex))]?.push(element);
    }
    for (const [role, elements] of Object.entries(marked)) assign(root, role, elements);
    this.timeline.mark(roles);
    this.describe(pointed ?? this.current);
  }

  describe(vertex) {
    const { proof, order } = this;
    const steps = (vertices) => vertices.map((each) => order.stepOf(each));
    const from = steps(proof.citations[vertex]).join(", ");
    const to = steps(proof.users[vertex])
      .sort((a, b) => a - b)
      .join(", ");
    const title = html("b", "", `Step ${order.stepOf(vertex)} `, html("span", "label", proof.labels[vertex]));
    fill(find("#detail"), [
      html("p", "", title, html("span", "soft", ` · was ${proof.original.stepOf(vertex)}`)),
      html(
        "p",
        "soft",
        `${from ? `From ${from}` : "No premises"} · ${to ? `used by ${to}` : "the conclusion"}`,
      ),
      proof.formula(vertex, "p"),
    ]);
  }

  // Actions

  pause() {
    clearInterval(this.player);
    this.player = null;
    find("#play", this.root).setAttribute("aria-pressed", false);
    find("#detail", this.root).setAttribute("aria-live", "polite");
  }

  togglePlay() {
    if (this.player !== null) return this.pause();
    const atEnd = () => this.time === this.timeline.length - 1;
    if (atEnd()) this.goTo(0);
    press("#play", true);
    find("#detail").setAttribute("aria-live", "off");
    const advance = () => {
      this.goTo(this.time + 1);
      if (atEnd()) this.pause();
    };
    this.player = setInterval(advance, clamp(40000 / this.proof.size, 120, 700));
  }

  seek(time, pinned = null) {
    this.pause();
    this.goTo(time, pinned);
  }

  /** Go to where `order` makes a vertex, and keep it marked. */
  select(order, vertex) {
    this.seek(this.stack ? this.moveOf(vertex) : order.made[vertex], vertex);
  }

  /** The stack follows the original order, so the switch keeps the original's place. */
  toggleStack() {
    const { moves, original } = this.proof;
    if (!moves.length) return;
    const vertex = this.stack ? this.current : original.order[this.time];
    this.stack = press("#stack");
    find("#after").classList.toggle("replaying", this.stack);
    this.drawTimeline();
    this.seek(this.stack ? this.moveOf(vertex) : original.made[vertex]);
    if (this.stack) this.toggleBoards(true);
  }

  toggleBoards(shown) {
    this.root.classList.toggle("bare", !press("#boards", shown));
    this.goTo(this.time, this.pinned);
  }

  hover(vertex) {
    if (vertex === this.hovered) return;
    this.hovered = vertex;
    this.mark();
  }

  // Input

  keys() {
    return {
      ArrowLeft: () => this.seek(this.time - 1),
      ArrowRight: () => this.seek(this.time + 1),
      Home: () => this.seek(0),
      End: () => this.seek(Infinity),
      Escape: () => this.seek(this.time),
      " ": () => this.togglePlay(),
      b: () => this.toggleBoards(),
      s: () => this.toggleStack(),
      "-": () => this.graph.zoom(1 / 1.4),
      "+": () => this.graph.zoom(1.4),
      "=": () => this.graph.zoom(1.4),
    };
  }

  listen() {
    const { root, timeline } = this;
    const buttons = {
      back: "ArrowLeft",
      forward: "ArrowRight",
      play: " ",
      boards: "b",
      stack: "s",
      smaller: "-",
      larger: "+",
    };
    for (const [id, key] of Object.entries(buttons))
      find(`#${id}`).addEventListener("click", this.keys()[key]);
    find("#time").addEventListener("input", ({ target }) => this.seek(target.value - 1));
    find("#chart").addEventListener("click", ({ clientX }) => this.seek(timeline.timeAt(clientX)));
    // A move, and not pointerover: rows that scroll under a resting pointer are not being pointed at.
    root.addEventListener("pointermove", ({ target, pointerType }) => {
      if (pointerType !== "touch") this.hover(vertexAt(target));
    });
    root.addEventListener("pointerleave", () => this.hover(null));
    root.addEventListener("click", ({ target }) => this.click(target));
    for (const { listing } of this.sides)
      listing.pane.addEventListener("keydown", (event) => this.point(listing, event));
  }

  click(target) {
    const vertex = vertexAt(target);
    if (vertex === null || !getSelection().isCollapsed) return;
    if (target.closest(".board")) this.seek(this.time, vertex);
    else this.select(target.closest("#before") ? this.proof.original : this.order, vertex);
  }

  point({ order, pane }, event) {
    if (!(event.key in ROW_KEYS)) return;
    event.preventDefault();
    const from = this.pinned ?? vertexAt(find(".current", pane));
    this.select(order, order.order[clamp(order.made[from] + ROW_KEYS[event.key], 0, this.proof.size - 1)]);
  }
}

function tile([metric, before, after, change, trend]) {
  const figures = [html("b", "before", before), html("span", "soft", " → "), html("b", "after", after)];
  return html("div", "", html("dt", "", metric), html("dd", "", figures), html("dd", trend, change));
}
