// The proof's data, and small tools for the page. The scripts of the viewer are joined into one module.
// Text from the proof reaches the page only as text nodes, never as markup.

const proof = JSON.parse(document.getElementById("data").textContent);
const size = proof.citations.length;
const premises = proof.citations.map((cited) => [...new Set(cited)]);
const users = premises.map(() => []);
premises.forEach((cited, user) => cited.forEach((premise) => users[premise].push(user)));

const find = (selector, root = document) => root.querySelector(selector);
const largest = (numbers) => numbers.reduce((most, each) => Math.max(most, each), 0);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const figure = (number) => number.toLocaleString("en-US");

/** The number, from 1, that an order gives to a vertex. */
const stepOf = (order, vertex) => order.lifetimes[vertex][0] + 1;

function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Like replaceChildren, for more children than a call can take as arguments. */
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** Whatever stands for a vertex can be pointed at, and is marked with it. */
function standFor(vertex, element) {
  element.dataset.vertex = vertex;
  return element;
}

function formulaText(index) {
  if (document.body.classList.contains("ascii")) return proof.ascii[index];
  // A short phrase is held together by no-break spaces, so that lines break before connectives.
  const phrases = proof.unicode[index].split(/ (?=[→↔∧∨=↦∣])/);
  return phrases.map((phrase) => (phrase.length > 40 ? phrase : phrase.replaceAll(" ", "\u00a0"))).join(" ");
}

function formula(vertex, tag = "span") {
  const element = html(tag, "formula", formulaText(vertex));
  element.dataset.formula = vertex;
  return element;
}

/** Give the class `name` to these elements under `root`, and to no others. */
function assign(root, name, elements) {
  const chosen = new Set(elements);
  for (const element of root.querySelectorAll(`.${name}`)) element.classList.toggle(name, chosen.has(element));
  for (const element of chosen) element.classList.add(name);
}

/** Scroll a pane, and never the page, to bring an element that is out of view, or nearly, to the middle. */
function reveal(pane, element) {
  const outer = pane.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top + 24 || inner.bottom > outer.bottom - 24) {
    pane.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
}
