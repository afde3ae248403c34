// Which steps of a proof are in view, when private subproofs are folded into their results.

class Outline {
  constructor(proof) {
    this.proof = proof;
    this.inside = proof.folds.map(() => 0); // how many steps each one hides
    for (const vertex of proof.folds.keys()) for (const fold of this.around(vertex)) this.inside[fold] += 1;
    this.all = [...this.inside.keys()].filter((vertex) => this.inside[vertex]);
    this.closed = new Set();
  }

  /** The folds that hold a step, the innermost first. */
  around(vertex) {
    const folds = [];
    for (let fold = this.proof.folds[vertex]; fold >= 0; fold = this.proof.folds[fold]) folds.push(fold);
    return folds;
  }

  setAll(closed) {
    this.closed = new Set(closed ? this.all : []);
  }

  toggle(fold) {
    if (!this.closed.delete(fold)) this.closed.add(fold);
  }

  /** Open what hides a step, and say whether anything did. */
  uncover(vertex) {
    return this.around(vertex).filter((fold) => this.closed.delete(fold)).length > 0;
  }

  shownAs(vertex) {
    return this.around(vertex).findLast((fold) => this.closed.has(fold)) ?? vertex;
  }

  /**
   * The rows in an order. Each has a `vertex`, and `uses`: the vertices in view that it or its fold cites.
   * A step that is used before its own row also gets a row as a claim, just before its first user.
   */
  rows(order) {
    const shown = order.order.filter((vertex) => this.shownAs(vertex) === vertex);
    const uses = new Map(shown.map((vertex) => [vertex, new Set()]));
    this.proof.premises.forEach((premises, user) => {
      const cited = premises.filter((premise) => uses.has(premise));
      for (const premise of cited) uses.get(this.shownAs(user)).add(premise);
    });
    const seen = new Set();
    return shown.flatMap((vertex) => {
      const claims = [...uses.get(vertex)].filter((premise) => !seen.has(premise));
      for (const each of [...claims, vertex]) seen.add(each);
      const claimed = claims.map((premise) => ({ vertex: premise, uses: [], isClaim: true }));
      return [...claimed, { vertex, uses: [...uses.get(vertex)], isClaim: false }];
    });
  }
}
