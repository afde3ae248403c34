// Small tools for the page. All the scripts of a page are joined into one module.
// Text from a database reaches the page only as text nodes, never as markup.

/** @type {(selector: string, root?: ParentNode) => any} */
const find = (selector, root = document) => root.querySelector(selector);
const largest = (numbers) => numbers.reduce((most, each) => Math.max(most, each), 0);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const figure = (number) => number.toLocaleString("en-US");
const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const between = (separator, items) => items.flatMap((item, index) => (index ? [separator, item] : [item]));

/** A child may be a node, text, a list of those, or false or nothing, for none. */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  return children.length ? fill(element, children) : element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function link(href, className, ...children) {
  return Object.assign(html("a", className, ...children), { href });
}

function button(className, text, action) {
  const element = html("button", className, text);
  element.addEventListener("click", action);
  return element;
}

/** Like replaceChildren, for more children than a call can take as arguments. */
function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity)) if (child || child === 0) parent.append(child);
  return parent;
}

function fromTemplate(name) {
  return document.importNode(find(`#${name}-template`).content.firstElementChild, true);
}

/** The first few of many items, and a button for the others. */
function firstOf(items, most, show, label = `Show all ${figure(items.length)}`) {
  if (items.length <= most + 2) return items.map(show);
  const more = button("more", label, () => {
    const rest = html("div", "rest", items.slice(most).map(show));
    more.replaceWith(rest);
    find("a", rest)?.focus({ preventScroll: true });
  });
  return [items.slice(0, most).map(show), more];
}

/** Set a toggle button, by default to its other state, and return that state. */
function press(selector, pressed = find(selector).getAttribute("aria-pressed") !== "true") {
  find(selector).setAttribute("aria-pressed", pressed);
  return pressed;
}

/** Whatever stands for a vertex can be pointed at, and is marked with it. */
function standFor(vertex, element) {
  element.dataset.vertex = vertex;
  return element;
}

function vertexAt(target) {
  const element = target.closest("[data-vertex]");
  return element && Number(element.dataset.vertex);
}

/** Give the class `name` to these elements under `root`, and to no others. */
function assign(root, name, elements) {
  const chosen = new Set(elements);
  for (const element of root.querySelectorAll(`.${name}`))
    element.classList.toggle(name, chosen.has(element));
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
