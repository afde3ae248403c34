// The steps in one order, with a bar beside them for the lifetime of each result.

const GUTTER = 110; // pixels for the bars, at the most
const LANE = 7; // and for one bar

class Listing {
  constructor(side) {
    this.name = side.id;
    this.pane = find(".listing", side);
    this.bars = [];
    // Rows change height with the width, the font and the notation; the bars follow.
    new ResizeObserver(() => this.stretchBars()).observe(find(".rows", this.pane));
    this.rows = premises.map((_, vertex) => this.row(vertex));
  }

  row(vertex) {
    const cells = [html("span", "number"), html("span", "cited"), html("span", "label", proof.labels[vertex])];
    const row = html("div", "row", ...cells, formula(vertex));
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
      number.textContent = stepOf(order, vertex);
      cited.textContent = proof.citations[vertex].map((premise) => stepOf(order, premise)).join(", ");
    });
    fill(find(".rows", this.pane), order.order.map((vertex) => this.rows[vertex]));
    this.bars = this.rows.map((_, vertex) => standFor(vertex, svg("path", {})));
    fill(find(".lifetimes", this.pane), this.bars);
    this.stretchBars();
  }

  stretchBars() {
    const tops = this.rows.map((row) => row.offsetTop);
    this.bars.forEach((bar, vertex) => {
      const start = tops[vertex] + 12;
      const lastUser = this.order.order[this.order.lifetimes[vertex][1]];
      const x = (this.lanes[vertex] + 0.5) * this.pitch;
      bar.setAttribute("d", `M${x} ${start}V${Math.max(start, tops[lastUser] + 4)}`);
    });
  }

  show(current, live) {
    assign(this.pane, "current", [this.rows[current]]);
    assign(this.pane, "live", live.flatMap((vertex) => [this.rows[vertex], this.bars[vertex]]));
    this.pane.setAttribute("aria-activedescendant", this.rows[current].id);
  }

  reveal(vertex) {
    reveal(this.pane, this.rows[vertex]);
  }
}

/** The leftmost free lane for each vertex, which takes as many lanes as results are ever live at once. */
function lanesOf({ order, lifetimes }) {
  const freeFrom = [];
  const lanes = Array(size);
  order.forEach((vertex, time) => {
    const free = freeFrom.findIndex((from) => from <= time);
    lanes[vertex] = free < 0 ? freeFrom.length : free;
    freeFrom[lanes[vertex]] = lifetimes[vertex][1];
  });
  return lanes;
}
