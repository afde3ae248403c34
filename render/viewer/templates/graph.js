// The DAG in layers, with the conclusion at the bottom.

const NODE = { width: 60, height: 26, across: 66, down: 42, letters: 9 };
const MARGIN = 14;

class Graph {
  pane = find(".canvas");
  picture = find("svg", this.pane);

  constructor(proof) {
    this.labels = proof.labels;
    const places = layersOf(proof.premises, proof.original.order);
    this.centres = places.map(([column, row]) => [column * NODE.across, row * NODE.down]);
    this.width = largest(this.centres.map(([x]) => x)) + NODE.width + 2 * MARGIN;
    this.height = largest(this.centres.map(([, y]) => y)) + NODE.height + 2 * MARGIN;
    this.nodes = proof.premises.map((_, vertex) => this.node(vertex));
    this.edges = proof.premises.flatMap((cited, user) => cited.map((premise) => this.edge(premise, user)));
    const corner = `${-NODE.width / 2 - MARGIN} ${-NODE.height / 2 - MARGIN}`;
    this.picture.setAttribute("viewBox", `${corner} ${this.width} ${this.height}`);
    fill(this.picture, [...this.edges.map(({ path }) => path), ...this.nodes]);
    // Fit the width if the labels stay legible; otherwise the pane scrolls.
    this.resize(clamp((this.pane.clientWidth - MARGIN) / this.width, 0.72, 1.2));
  }

  node(vertex) {
    const { width, height, letters } = NODE;
    const label = [...this.labels[vertex]];
    const shown = label.length > letters ? `${label.slice(0, letters - 1).join("")}…` : label.join("");
    const node = svg(
      "g",
      { class: "node", transform: `translate(${this.centres[vertex]})` },
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 6 }),
      svg("text", { y: shown ? -2.5 : 3.5 }),
      svg("text", { class: "label", y: 8.5 }, shown),
    );
    return standFor(vertex, node);
  }

  /** An edge that skips layers bows out, so as not to hide behind the nodes between its ends. */
  edge(premise, user) {
    const [[x1, y1], [x2, y2]] = [this.centres[premise], this.centres[user]];
    const [top, bottom] = [y1 + NODE.height / 2, y2 - NODE.height / 2];
    const long = y2 - y1 > NODE.down;
    const bow = long && Math.abs(x1 - x2) < NODE.across ? (x1 < x2 ? -0.8 : 0.8) * NODE.across : 0;
    const bend = (bottom - top) / (long ? 4 : 2);
    const d = `M${x1} ${top}C${x1 + bow} ${top + bend} ${x2 + bow} ${bottom - bend} ${x2} ${bottom}`;
    return { premise, user, path: svg("path", { class: long ? "edge long" : "edge", d }) };
  }

  resize(scale) {
    this.scale = scale;
    this.picture.setAttribute("width", this.width * scale);
    this.picture.setAttribute("height", this.height * scale);
  }

  /** Zoom about the middle of the pane, out to where all of the graph fits. */
  zoom(factor) {
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = this.pane;
    const whole = Math.min(0.5, clientWidth / this.width, clientHeight / this.height);
    const ratio = clamp(this.scale * factor, whole, 2.5) / this.scale;
    this.resize(this.scale * ratio);
    this.pane.scrollLeft = (scrollLeft + clientWidth / 2) * ratio - clientWidth / 2;
    this.pane.scrollTop = (scrollTop + clientHeight / 2) * ratio - clientHeight / 2;
  }

  number(order) {
    this.nodes.forEach((node, vertex) => (node.children[1].textContent = order.stepOf(vertex)));
  }

  show(current, live) {
    assign(this.picture, "current", [this.nodes[current]]);
    assign(
      this.picture,
      "live",
      live.map((vertex) => this.nodes[vertex]),
    );
  }

  /** The edges into a vertex, or out of it: `end` is "user" or "premise". */
  edgesAt(end, vertex) {
    return this.edges.filter((edge) => edge[end] === vertex).map(({ path }) => path);
  }

  reveal(vertex) {
    reveal(this.pane, this.nodes[vertex]);
  }
}
