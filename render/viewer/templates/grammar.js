// @ts-check
// Parses a formula with the database's syntax axioms, to tell which of them each symbol belongs to.
// The same symbol may belong to several: the "e." of `A e. B` is membership, and that of `A. x e. A ph` is not.

/**
 * A syntax axiom, as render/viewer/glossary.py writes it.
 * @typedef {object} Syntax
 * @property {string} label
 * @property {string} expr
 * @property {ProseNode[]} description one sentence
 * @property {string[]} definitions
 * @property {string | null} axiom if it is a primitive, the first axiom that uses it
 */

/**
 * The syntax axioms of a type share their beginnings in a tree, so that all are tried at once.
 * @typedef {{constants: Map<string, Branch>, slots: Map<string, Branch>, syntax?: Syntax}} Branch
 */

/**
 * A phrase is a run of symbols that has a type. Its parts are linked backward: constants, and inner phrases.
 * @typedef {{end: number, syntax?: Syntax, parts?: Part}} Phrase
 * @typedef {{previous?: Part, constantAt?: number, phrase?: Phrase}} Part
 * @typedef {{phrases: Map<number, Phrase>, waiting: Attempt[]}} Goal a type, sought from one position
 * @typedef {{goal: Goal, branch: Branch, at: number, parts?: Part}} Attempt
 */

const MOST_MOVES = 200_000; // for one formula, which only an ambiguous grammar can use up
const FEW_HOLDERS = 12; // a constant that more syntax axioms hold is a bracket or the like

class Grammar {
  /** @type {Map<string, Branch>} */
  roots = new Map();
  /** @type {Map<string, Syntax[]>} the syntax axioms that hold each constant, in order */
  holders = new Map();

  /** @param {Syntax[]} axioms */
  constructor(axioms) {
    this.axioms = new Map(axioms.map((syntax) => [syntax.label, syntax]));
    for (const syntax of axioms) {
      const [typecode, ...symbols] = syntax.expr.split(" ");
      let branch = branchAt(this.roots, typecode);
      for (const symbol of symbols) {
        const type = notation.typeOf(symbol);
        branch = type ? branchAt(branch.slots, type) : branchAt(branch.constants, symbol);
      }
      branch.syntax ??= syntax;
      for (const constant of new Set(symbols.filter((symbol) => !notation.typeOf(symbol)))) {
        this.holders.set(constant, [...(this.holders.get(constant) ?? []), syntax]);
      }
    }
  }

  /**
   * The syntax that a constant belongs to when it stands alone: the first that holds it.
   * @param {string} constant
   */
  introducing(constant) {
    const holders = this.holders.get(constant) ?? [];
    return holders.length > FEW_HOLDERS && !/\w/.test(constant) ? undefined : holders.at(0);
  }

  /**
   * For each symbol, the syntax axiom that it is a constant of; and every syntax axiom used, the outer first.
   * A typecode may come first. Where the symbols do not parse, each is taken as if it stood alone.
   * @param {string[]} symbols
   */
  explain(symbols) {
    const start = this.holders.has(symbols[0]) || notation.typeOf(symbols[0]) || isName(symbols[0]) ? 0 : 1;
    const whole = this.parse(symbols, start);
    const owners = symbols.map((symbol) => (whole ? undefined : this.introducing(symbol)));
    const used = new Set(owners);
    for (const pending = whole ? [whole] : []; pending.length;) {
      const { syntax, parts } = /** @type {Phrase} */ (pending.pop());
      used.add(syntax);
      for (let part = parts; part; part = part.previous) {
        if (part.phrase) pending.push(part.phrase);
        else owners[part.constantAt ?? 0] = syntax;
      }
    }
    return { owners, used: [...used].filter((syntax) => syntax !== undefined) };
  }

  /**
   * The symbols from `start` on as one phrase of any type, if they are one. This is a chart parser: it seeks
   * each type at each position once, so left recursion and ambiguity do no harm.
   * @param {string[]} symbols
   * @returns {Phrase | undefined}
   */
  parse(symbols, start = 0) {
    /** @type {Map<string, Goal>[]} */
    const goals = [];
    /** @type {Attempt[]} */
    const agenda = [];
    /** @type {(attempt: Attempt, phrase: Phrase) => void} */
    const resume = ({ goal, branch, parts }, phrase) => {
      agenda.push({ goal, branch, at: phrase.end, parts: { previous: parts, phrase } });
    };
    /** @type {(type: string, at: number) => Goal} */
    const seek = (type, at) => {
      const known = (goals[at] ??= new Map()).get(type);
      if (known) return known;
      const goal = { phrases: new Map(), waiting: [] };
      goals[at].set(type, goal);
      if (notation.typeOf(symbols[at]) === type || isName(symbols[at]))
        goal.phrases.set(at + 1, { end: at + 1 });
      const branch = this.roots.get(type);
      if (branch) agenda.push({ goal, branch, at });
      return goal;
    };
    const wholes = [...new Set([...this.roots.keys(), ...notation.typecodes])].map((type) =>
      seek(type, start),
    );
    for (let moves = 0; agenda.length && moves < MOST_MOVES; moves++) {
      const { goal, branch, at, parts } = /** @type {Attempt} */ (agenda.pop());
      if (branch.syntax && !goal.phrases.has(at)) {
        const phrase = { end: at, syntax: branch.syntax, parts };
        goal.phrases.set(at, phrase);
        for (const attempt of goal.waiting) resume(attempt, phrase);
      }
      for (const [type, next] of branch.slots) {
        const [inner, attempt] = [seek(type, at), { goal, branch: next, at, parts }];
        inner.waiting.push(attempt);
        for (const phrase of inner.phrases.values()) resume(attempt, phrase);
      }
      const next = branch.constants.get(symbols[at]);
      if (next) agenda.push({ goal, branch: next, at: at + 1, parts: { previous: parts, constantAt: at } });
    }
    return wholes.map((goal) => goal.phrases.get(symbols.length)).find(Boolean);
  }
}

/**
 * A name such as `$A` stands for a subformula, and so for a phrase of any type.
 * @param {string | undefined} symbol
 */
function isName(symbol) {
  return symbol?.startsWith("$");
}

/**
 * @param {Map<string, Branch>} branches
 * @param {string} key
 * @returns {Branch}
 */
function branchAt(branches, key) {
  const branch = branches.get(key) ?? { constants: new Map(), slots: new Map() };
  branches.set(key, branch);
  return branch;
}
