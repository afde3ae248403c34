// Which steps of a proof are in view, when private subproofs are folded into their results.

const MINOR = 3; // steps in the whole derivation of a fact that is too slight for an outline

class Outline {
  constructor(proof) {
    this.proof = proof;
    this.inside = proof.folds.map(() => 0); // how many steps each one has to itself, if it is a fold
    for (const vertex of proof.folds.keys()) for (const fold of this.around(vertex)) this.inside[fold] += 1;
    this.all = [...this.inside.keys()].filter((vertex) => this.inside[vertex]);
    this.derivations = [];
    for (const vertex of proof.original.order) {
      this.derivations[vertex] = proof.premises[vertex].reduce(
        (sum, premise) => sum + this.derivations[premise],
        1,
      );
    }
  }

  /** The folds that hold a step, the innermost first. */
  around(vertex) {
    const folds = [];
    for (let fold = this.proof.folds[vertex]; fold >= 0; fold = this.proof.folds[fold]) folds.push(fold);
    return folds;
  }

  /** Close these folds and no others. A minor fact that several share goes when all of them are closed. */
  close(folds) {
    const { users, original, sink } = this.proof;
    this.closed = new Set(folds);
    this.hosts = []; // the step in view that stands for each
    const hides = (user) => this.closed.has(user) || this.hosts[user] !== user;
    for (const vertex of original.order.toReversed()) {
      const fold = this.around(vertex).findLast((each) => this.closed.has(each));
      const isSpared = vertex !== sink && this.derivations[vertex] <= MINOR && users[vertex].every(hides);
      this.hosts[vertex] = this.hosts[fold ?? (isSpared ? users[vertex][0] : -1)] ?? vertex;
    }
  }

  set(fold, isClosed) {
    this.close(isClosed ? [...this.closed, fold] : [...this.closed].filter((each) => each !== fold));
  }

  /** Open what hides a step, and say whether anything did. */
  uncover(vertex) {
    const wasHidden = this.hosts[vertex] !== vertex;
    while (this.hosts[vertex] !== vertex) this.set(this.hosts[vertex], false);
    return wasHidden;
  }

  /**
   * The rows in an order. Each has a `vertex`, and `uses`: the vertices in view that it or its fold cites.
   * A step that is used before its own row also gets a row as a claim, just before its first user.
   */
  rows(order) {
    const shown = order.order.filter((vertex) => this.hosts[vertex] === vertex);
    const uses = new Map(shown.map((vertex) => [vertex, new Set()]));
    this.proof.premises.forEach((premises, user) => {
      const cited = premises.filter((premise) => uses.has(premise));
      for (const premise of cited) uses.get(this.hosts[user]).add(premise);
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
