// The lifetime bars of the reading column. Each row draws its own slice, so no row has to be measured.

const DOT = 17; // pixels from the top of a row to the middle of its first line
const FAR = 9999; // the slice is cut off where its row ends

class Gutter {
  /** A bar runs from a step, or from its claim, to its last mention. `room` is the width that all may take. */
  constructor(rows, room) {
    this.rows = rows;
    this.bars = new Map();
    rows.forEach(({ vertex, uses, isClaim }, row) => {
      if (!this.bars.has(vertex)) this.bars.set(vertex, { from: row });
      if (!isClaim) this.bars.get(vertex).made = row;
      for (const mentioned of [vertex, ...uses]) this.bars.get(mentioned).to = row;
    });
    const bars = [...this.bars.values()];
    const lanes = lanesOf(bars);
    const count = largest(lanes) + 1;
    this.pitch = Math.min(10, room / count);
    this.width = count * this.pitch + 10;
    bars.forEach((bar, index) => (bar.x = 5 + (lanes[index] + 0.5) * this.pitch));
    this.crossing = rows.map(() => []);
    for (const bar of bars) for (let row = bar.from; row <= bar.to; row++) this.crossing[row].push(bar);
  }

  slice(row) {
    const { vertex, isClaim } = this.rows[row];
    const path = (name, bars) =>
      svg("path", { class: name, d: bars.map((bar) => this.stroke(bar, row)).join("") });
    const owed = this.crossing[row].filter((bar) => row < bar.made || (row === bar.made && bar.from < row));
    const dot = {
      class: isClaim ? "claim" : "",
      cx: this.bars.get(vertex).x,
      cy: DOT,
      r: clamp(this.pitch / 2.6, 2.5, 4),
    };
    return svg(
      "svg",
      { class: "gutter", "aria-hidden": true },
      path(
        "held",
        this.crossing[row].filter((bar) => !owed.includes(bar)),
      ),
      ...(owed.length ? [path("owed", owed)] : []),
      svg("circle", dot),
    );
  }

  /** The part of a bar in one row, with a branch to the row's dot if the row uses it. */
  stroke(bar, row, end = bar.to) {
    const { vertex, uses } = this.rows[row];
    const x = bar.x.toFixed(1);
    const isUsed = uses.some((premise) => this.bars.get(premise) === bar);
    const branch = isUsed
      ? `M${x} 0V${DOT - 9}Q${x} ${DOT} ${this.bars.get(vertex).x.toFixed(1)} ${DOT}`
      : "";
    return `${isUsed && row === end ? "" : `M${x} ${row === bar.from ? DOT : 0}V${row === end ? DOT : FAR}`}${branch}`;
  }

  /** For each row, a path that traces the bars from the premises of one row down to it. */
  trace(user) {
    const paths = new Map();
    for (const bar of this.rows[user].uses.map((premise) => this.bars.get(premise))) {
      for (let row = bar.from; row <= user; row++) {
        const part =
          row === user ? this.stroke(bar, row, user) : `M${bar.x} ${row === bar.from ? DOT : 0}V${FAR}`;
        paths.set(row, (paths.get(row) ?? "") + part);
      }
    }
    return paths;
  }
}
