// One proof and its orders, from the record that render/viewer/records.py makes.

class Proof {
  constructor(record) {
    Object.assign(this, record);
    this.size = this.citations.length;
    this.names = new Names(record.names);
    this.premises = this.citations.map((cited) => [...new Set(cited)]);
    this.users = this.premises.map(() => []);
    this.premises.forEach((cited, user) => cited.forEach((premise) => this.users[premise].push(user)));
    this.sink = this.users.findIndex((users) => !users.length);
    this.orders = new Map(
      Object.entries(record.orders).map(([name, each]) => [name, new Order(this, name, each)]),
    );
    this.original = this.orders.get("original");
  }

  formula(vertex, tag) {
    return formula(this.formulas[vertex], this.names, tag);
  }
}

/** Time is a position in the order, from 0. A step is mentioned where it is made and where it is used. */
class Order {
  constructor(proof, name, record) {
    Object.assign(this, record, { name, sink: proof.sink, made: [] });
    this.order.forEach((vertex, time) => (this.made[vertex] = time));
    const mentions = (pick) => (time, vertex) =>
      proof.users[vertex].reduce((at, user) => pick(at, this.made[user]), time);
    this.first = this.made.map(mentions(Math.min));
    this.last = this.made.map(mentions(Math.max));
  }

  stepOf(vertex) {
    return this.made[vertex] + 1;
  }

  /** Whether a step is used before it is proved. */
  isClaim(vertex) {
    return this.first[vertex] < this.made[vertex];
  }

  /** The board after the step at `time`, with the claims that the next one makes. */
  liveAt(time) {
    if (time === this.order.length - 1) return [this.sink];
    const isLive = (vertex) => this.first[vertex] <= time + this.isClaim(vertex) && time < this.last[vertex];
    return this.order.filter(isLive);
  }
}

const toBeShown = (order, vertex) => `to be shown, at step ${order.stepOf(vertex)}`;

/** The leftmost free lane for each bar, which runs `from` one row `to` another. Bars come in order of start. */
function lanesOf(bars) {
  const freeFrom = [];
  return bars.map(({ from, to }) => {
    const free = freeFrom.findIndex((row) => row <= from);
    const lane = free < 0 ? freeFrom.length : free;
    freeFrom[lane] = to;
    return lane;
  });
}
