// The steps in one order, with a bar beside them for the lifetime of each result.

const GUTTER = 110; // pixels for the bars, at the most
const LANE = 7; // and for one bar

class Listing {
  constructor(proof, side) {
    this.proof = proof;
    this.name = side.id;
    this.pane = find(".listing", side);
    this.bars = [];
    // Rows change height with the width, the font and the notation; the bars follow.
    new ResizeObserver(() => this.stretchBars()).observe(find(".rows", this.pane));
    this.rows = proof.premises.map((_, vertex) => this.row(vertex));
  }

  row(vertex) {
    const cells = [
      html("span", "number"),
      html("span", "cited"),
      html("span", "label", this.proof.labels[vertex]),
    ];
    const row = html("div", "row", ...cells, this.proof.formula(vertex));
    row.id = `${this.name}-${vertex}`;
    row.setAttribute("role", "option");
    return standFor(vertex, row);
  }

  /** `width` is the number of lanes to make room for, the same on both sides so that they compare. */
  draw(order, lanes, width) {
    this.order = order;
    this.lanes = lanes;
    this.pitch = Math.min(LANE, Math.min(GUTTER, this.pane.clientWidth / 5) / width);
    this.pane.style.setProperty("--gutter", `${width * this.pitch}px`);
    this.pane.style.setProperty("--bar", `${Math.max(0.75, this.pitch * 0.58)}px`);
    this.rows.forEach((row, vertex) => {
      const [number, cited] = row.children;
      number.textContent = order.stepOf(vertex);
      fill(
        cited,
        between(
          ", ",
          this.proof.citations[vertex].map((premise) => this.citation(premise, vertex)),
        ),
      );
    });
    fill(
      find(".rows", this.pane),
      order.order.map((vertex) => this.rows[vertex]),
    );
    this.bars = this.rows.map((_, vertex) =>
      standFor(vertex, svg("path", { class: order.isClaim(vertex) ? "claim" : "" })),
    );
    fill(find(".lifetimes", this.pane), this.bars);
    this.stretchBars();
  }

  citation(premise, user) {
    const { order } = this;
    if (order.made[premise] < order.made[user]) return String(order.stepOf(premise));
    return Object.assign(html("i", "owed", order.stepOf(premise)), { title: toBeShown(order, premise) });
  }

  stretchBars() {
    const tops = this.rows.map((row) => row.offsetTop);
    this.bars.forEach((bar, vertex) => {
      const { order, first, last } = this.order;
      const start = tops[order[first[vertex]]] + 12;
      const x = (this.lanes[vertex] + 0.5) * this.pitch;
      bar.setAttribute("d", `M${x} ${start}V${Math.max(start, tops[order[last[vertex]]] + 4)}`);
    });
  }

  show(current, live, pinned) {
    assign(this.pane, "current", [this.rows[current]]);
    assign(
      this.pane,
      "live",
      live.flatMap((vertex) => [this.rows[vertex], this.bars[vertex]]),
    );
    this.pane.setAttribute("aria-activedescendant", this.rows[current].id);
    reveal(this.pane, this.rows[pinned ?? current]);
  }
}

/** A claim is on the board beside the other premises of its first user, so it cannot take a lane of theirs. */
function lanesByVertex(order) {
  const from = (vertex) => order.first[vertex] - order.isClaim(vertex) / 2;
  const vertices = order.order.toSorted((one, other) => from(one) - from(other));
  const lanes = [];
  const bars = vertices.map((vertex) => ({ from: from(vertex), to: order.last[vertex] }));
  lanesOf(bars).forEach((lane, index) => (lanes[vertices[index]] = lane));
  return lanes;
}
