// The site's library: the files that render/site/files.py writes, each loaded when it is first needed.

const STATUSES = { a: "axiom", v: "verified", i: "incomplete", f: "failed", r: "resting" };
const KINDS = { t: "theorem", a: "axiom", d: "definition", s: "syntax" };
const loaded = new Map(); // the content of each file, or the promise of it

// Each file is a script that calls this.
window.receive = (name, content) => loaded.set(name, content);

/** The content of a file, at once if it is here. */
function load(name) {
  if (!loaded.has(name)) {
    const script = Object.assign(html("script"), { src: `${find("#folder").value}/${name}.js` });
    const arrival = new Promise((resolve, reject) => {
      script.onload = script.onerror = () => {
        script.remove();
        if (loaded.get(name) !== arrival) return resolve(loaded.get(name));
        loaded.delete(name);
        reject(
          new Error(
            `${script.getAttribute("src")} did not load. If the site was built again, reload the page.`,
          ),
        );
      };
    });
    loaded.set(name, arrival);
    document.head.append(script);
  }
  return loaded.get(name);
}

class Library {
  constructor(index) {
    Object.assign(this, index);
    this.numbers = new Map(this.labels.map((label, number) => [label, number]));
    this.axioms = this.labels.filter((_, number) => this.statuses[number] === "a");
    this.discouraged = new Set(index.discouraged);
    this.grammar = new Grammar(index.syntax);
  }

  has(label) {
    return this.numbers.has(label);
  }

  status(label) {
    return STATUSES[this.statuses[this.numbers.get(label)]];
  }

  kind(label) {
    return KINDS[this.kinds[this.numbers.get(label)]];
  }

  isDiscouraged(label) {
    return this.discouraged.has(this.numbers.get(label));
  }

  /** A statement, or the promise of it. */
  statement(label) {
    const number = this.numbers.get(label);
    const file = load(`statements-${Math.floor(number / this.statementsInFile)}`);
    const pick = (statements) => statements[number % this.statementsInFile];
    return file instanceof Promise ? file.then(pick) : pick(file);
  }

  async proof(label) {
    if (["axiom", "failed"].includes(this.status(label))) return null;
    const number = this.numbers.get(label);
    return (await load(`proofs-${this.proofStarts.findLastIndex((start) => start <= number)}`))[number];
  }

  axiomsOf({ label, axioms }) {
    const bits = [...BigInt(`0x${axioms}`).toString(2)].reverse();
    return this.axioms.filter((axiom, place) => bits[place] === "1" && axiom !== label);
  }
}
