// The chalkboard: the results that are live after a step. It also shows the verifier's stack.

class Board {
  constructor(proof, side) {
    this.proof = proof;
    this.caption = find(".caption", side);
    this.list = find(".board ol", side);
  }

  /** Each entry is a vertex and its class: "fresh", "spent", "claim" or none. `order` numbers them. */
  write(title, remark, order, entries) {
    this.caption.replaceChildren(html("span", "", title), html("b", "", remark));
    fill(
      this.list,
      entries.map(([vertex, kind]) => this.entry(order, vertex, kind)),
    );
    const fresh = find(".fresh", this.list);
    if (fresh)
      this.list.scrollTop = fresh.offsetTop - Math.max(0, this.list.clientHeight - fresh.offsetHeight);
  }

  entry(order, vertex, kind) {
    const { proof } = this;
    const text = proof.formulas[vertex] ? proof.formula(vertex) : formula(proof.labels[vertex]);
    const item = html("li", kind, html("span", "number", order.stepOf(vertex)), html("span", "line", text));
    if (kind === "claim") item.append(html("i", "owed", toBeShown(order, vertex)));
    if (proof.weights) item.append(html("span", "weight", figure(proof.weights[vertex])));
    return standFor(vertex, item);
  }

  showLive(order, time) {
    const count = order.live[time];
    const peak = count === largest(order.live) ? ", the peak" : "";
    const remark = `${this.proof.weights ? "weight " : ""}${figure(count)} live${peak}`;
    const kindOf = (made) => (made > time ? "claim" : made === time ? "fresh" : "");
    this.write(
      "On the board",
      remark,
      order,
      order.liveAt(time).map((vertex) => [vertex, kindOf(order.made[vertex])]),
    );
  }

  showStack(order, stack) {
    const entries = stack.map((vertex, index) => [vertex, index === stack.length - 1 ? "fresh" : ""]);
    this.write("The verifier's stack, top last", `depth ${figure(stack.length)}`, order, entries);
  }

  showMove(order, popped, [vertex, , recalled]) {
    const action = recalled
      ? "recalls a saved step"
      : popped.length
        ? `pops ${popped.length}, pushes 1`
        : "pushes 1";
    const entries = [...popped.map((each) => [each, "spent"]), [vertex, "fresh"]];
    this.write(recalled ? "This move" : `This move: ${this.proof.labels[vertex]}`, action, order, entries);
  }
}

/** The stack after the move at `time`, and what that move popped. */
function stackAt(moves, time) {
  const stack = [];
  let popped = [];
  for (const [vertex, count] of moves.slice(0, time + 1)) {
    popped = stack.splice(stack.length - count, count, vertex);
  }
  return { stack, popped };
}
