// @ts-check
// Lay a proof's DAG out in layers, with each step just above its nearest user.

/**
 * The column and row of each vertex. The conclusion has the last row, and columns in a row are 1 or more apart.
 * @param {number[][]} premises
 * @param {number[]} order one in which premises come first, and the conclusion last
 */
function layersOf(premises, order) {
  const heights = premises.map(() => 0); // the length of the longest path to the conclusion
  for (const user of order.toReversed()) {
    for (const premise of premises[user]) heights[premise] = Math.max(heights[premise], heights[user] + 1);
  }
  const columns = premises.map(() => 0);
  for (let layer = order.slice(-1); layer.length;) {
    // A vertex wants to be above its users in the layer below; ties keep the order of the premises.
    /** @type {Map<number, {total: number, count: number}>} */
    const below = new Map();
    for (const user of layer) {
      for (const premise of premises[user].filter((each) => heights[each] === heights[user] + 1)) {
        const { total, count } = below.get(premise) ?? { total: 0, count: 0 };
        below.set(premise, { total: total + columns[user], count: count + 1 });
      }
    }
    const wishes = [...below].map(([vertex, { total, count }]) => ({ vertex, column: total / count }));
    layer = wishes.sort((one, other) => one.column - other.column).map(({ vertex }) => vertex);
    spread(wishes.map(({ column }) => column)).forEach((column, place) => (columns[layer[place]] = column));
  }
  const [left, top] = [columns.reduce((least, each) => Math.min(least, each)), largest(heights)];
  return columns.map((column, vertex) => [column - left, top - heights[vertex]]);
}

/**
 * The nearest places, by least squares, that are in order and 1 apart. Neighbours that would be too close are
 * pooled and share the move: the "pool adjacent violators" algorithm.
 * @param {number[]} wanted
 */
function spread(wanted) {
  /** @type {{total: number, count: number}[]} */
  const pools = [];
  wanted.forEach((place, index) => {
    let [total, count] = [place - index, 1];
    for (let last = pools.at(-1); last && last.total / last.count > total / count; last = pools.at(-1)) {
      [total, count] = [total + last.total, count + last.count];
      pools.pop();
    }
    pools.push({ total, count });
  });
  return pools
    .flatMap(({ total, count }) => Array(count).fill(total / count))
    .map((offset, index) => offset + index);
}
