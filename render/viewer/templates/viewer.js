// The state of the page, and how the reader changes it.

const BEAT = clamp(40000 / size, 120, 700); // milliseconds for a step while playing
const WORDY = 70; // from this mean length on, formulas get a line of their own
const LONG = 200; // and from this many steps on, whose numbers and bars take the room

const original = proof.orders.original;
const state = {
  // The page opens at the original's fullest board, which is what reordering is for.
  time: original.live.indexOf(largest(original.live)),
  order: original,
  stack: false,
  current: 0, // the vertex that the new order, or the stack, has just made
  hovered: null,
  pinned: null,
  player: null,
};

prepareStyle();
const timeline = new Timeline();
const graph = new Graph();
const [before, after] = ["#before", "#after"].map((id) => ({
  board: new Board(find(id)),
  listing: new Listing(find(id)),
}));

function prepareStyle() {
  const { classList, style } = document.body;
  const letters = (proof.unicode ?? proof.ascii).slice(0, size).reduce((sum, text) => sum + [...text].length, 0);
  classList.toggle("ascii", !proof.unicode);
  classList.toggle("wordy", letters === 0 || letters > WORDY * size || size > LONG);
  style.setProperty("--digits", `${String(size).length * 7.5}px`);
  style.setProperty("--cited", `${String(size).length * 20 + 14}px`);
  press("#dark", matchMedia("(prefers-color-scheme: dark)").matches);
}

// Drawing

function drawPolicy() {
  const [option] = find("#policy").selectedOptions;
  state.order = proof.orders[option.value];
  const lanes = [original, state.order].map(lanesOf);
  const width = largest(lanes.flat()) + 1;
  document.body.style.setProperty("--entries", clamp(width, 4, 10));
  before.listing.draw(original, lanes[0], width);
  after.listing.draw(state.order, lanes[1], width);
  graph.number(state.order);
  find("#after .meaning").textContent = `${option.value}: ${option.title}`;
  find("#optimality").textContent = state.order.optimality;
  fill(find("#metrics"), state.order.metrics.map(tile));
  drawTimeline();
}

function tile({ metric, before, after, change, trend }) {
  const figures = [html("b", "before", before), html("span", "soft", " → "), html("b", "after", after)];
  return html("div", "", html("dt", "", metric), html("dd", "", ...figures, " ", html("small", trend, change)));
}

function drawTimeline() {
  if (state.stack) {
    let depth = 0;
    const counts = proof.moves.map(([, popped]) => (depth += 1 - popped));
    timeline.draw("Stack", [{ tone: "before", name: "depth", counts, timeOf: moveOf }]);
    return;
  }
  const series = (tone, name, order) => ({ tone, name, counts: order.live, timeOf: (v) => stepOf(order, v) - 1 });
  const both = [series("before", "original", original), series("after", find("#policy").value, state.order)];
  timeline.draw(proof.weights ? "Live weight" : "Live results", both);
}

function moveOf(vertex) {
  return proof.moves.findIndex(([pushed]) => pushed === vertex);
}

function showSteps() {
  for (const { board, listing } of [before, after]) {
    const live = liveAt(listing.order, state.time);
    board.showLive(listing.order, live, state.time);
    listing.show(live.at(-1), live);
    listing.reveal(state.pinned ?? live.at(-1));
  }
  return liveAt(state.order, state.time);
}

function showStack() {
  const { stack, popped } = stackAt(state.time);
  before.board.showStack(original, stack);
  after.board.showMove(original, popped, proof.moves[state.time]);
  for (const { listing } of [before, after]) {
    listing.show(stack.at(-1), stack);
    listing.reveal(state.pinned ?? stack.at(-1));
  }
  return stack;
}

function goTo(time, pinned = null) {
  state.time = clamp(time, 0, timeline.length - 1);
  state.pinned = pinned;
  state.hovered = null;
  const held = state.stack ? showStack() : showSteps();
  state.current = held.at(-1);
  graph.show(state.current, held);
  graph.reveal(pinned ?? state.current);
  timeline.show(state.time);
  const unit = state.stack ? "Move" : "Step";
  find("#position").textContent = `${unit} ${figure(state.time + 1)} of ${figure(timeline.length)}`;
  mark();
}

/** Mark the step that is pointed at, its premises and its users, wherever they appear. */
function mark() {
  const pointed = state.hovered ?? state.pinned;
  const roles = new Map();
  if (pointed !== null) {
    for (const premise of premises[pointed]) roles.set(premise, "premise");
    for (const user of users[pointed]) roles.set(user, "user");
    roles.set(pointed, "pointed");
  }
  const marked = { pointed: [], premise: graph.edgesAt("user", pointed), user: graph.edgesAt("premise", pointed) };
  for (const element of document.querySelectorAll("[data-vertex]")) {
    marked[roles.get(Number(element.dataset.vertex))]?.push(element);
  }
  for (const [role, elements] of Object.entries(marked)) assign(find("main"), role, elements);
  timeline.mark(roles);
  describe(pointed ?? state.current);
}

function describe(vertex) {
  const steps = (vertices) => vertices.map((each) => stepOf(state.order, each));
  const from = steps(proof.citations[vertex]).join(", ");
  const to = steps(users[vertex]).sort((a, b) => a - b).join(", ");
  const title = html("b", "", `Step ${stepOf(state.order, vertex)} `, html("span", "label", proof.labels[vertex]));
  find("#detail").replaceChildren(
    html("p", "", title, html("span", "soft", ` · was ${stepOf(original, vertex)}`)),
    html("p", "soft", `${from ? `From ${from}` : "No premises"} · ${to ? `used by ${to}` : "the conclusion"}`),
    formula(vertex, "p"),
  );
}

// Actions

/** Set a toggle button, by default to its other state, and return that state. */
function press(selector, pressed = find(selector).getAttribute("aria-pressed") !== "true") {
  find(selector).setAttribute("aria-pressed", pressed);
  return pressed;
}

function pause() {
  clearInterval(state.player);
  state.player = null;
  press("#play", false);
  find("#detail").setAttribute("aria-live", "polite");
}

function togglePlay() {
  if (state.player !== null) return pause();
  const atEnd = () => state.time === timeline.length - 1;
  if (atEnd()) goTo(0);
  press("#play", true);
  find("#detail").setAttribute("aria-live", "off");
  state.player = setInterval(() => {
    goTo(state.time + 1);
    if (atEnd()) pause();
  }, BEAT);
}

function seek(time, pinned = null) {
  pause();
  goTo(time, pinned);
}

/** Go to where `order` makes a vertex, and keep it marked. */
function select(order, vertex) {
  seek(state.stack ? moveOf(vertex) : stepOf(order, vertex) - 1, vertex);
}

function changePolicy() {
  drawPolicy();
  goTo(state.time, state.pinned);
}

function cyclePolicy(by) {
  const menu = find("#policy");
  menu.selectedIndex = (menu.selectedIndex + by + menu.length) % menu.length;
  changePolicy();
}

/** The stack follows the original order, so the switch keeps the original's place. */
function toggleStack() {
  if (!proof.moves.length) return;
  const vertex = state.stack ? state.current : original.order[state.time];
  state.stack = press("#stack");
  find("#after").classList.toggle("replaying", state.stack);
  drawTimeline();
  seek(state.stack ? moveOf(vertex) : stepOf(original, vertex) - 1);
  if (state.stack) toggleBoards(true);
}

function writeFormulas(elements) {
  for (const element of elements) element.textContent = formulaText(element.dataset.formula);
}

function toggleAscii() {
  if (!proof.unicode) return;
  document.body.classList.toggle("ascii", press("#ascii"));
  writeFormulas(document.querySelectorAll("[data-formula]"));
  goTo(state.time, state.pinned);
}

function toggleBoards(shown) {
  document.body.classList.toggle("bare", !press("#boards", shown));
  goTo(state.time, state.pinned);
}

function toggleDark() {
  document.documentElement.dataset.theme = press("#dark") ? "dark" : "light";
}

// Input

const BUTTONS = {
  back: () => seek(state.time - 1),
  forward: () => seek(state.time + 1),
  play: togglePlay,
  boards: () => toggleBoards(),
  stack: toggleStack,
  ascii: toggleAscii,
  dark: toggleDark,
  smaller: () => graph.zoom(1 / 1.4),
  larger: () => graph.zoom(1.4),
};
const KEYS = {
  ArrowLeft: BUTTONS.back,
  ArrowRight: BUTTONS.forward,
  Home: () => seek(0),
  End: () => seek(Infinity),
  Escape: () => seek(state.time),
  " ": togglePlay,
  p: () => cyclePolicy(1),
  P: () => cyclePolicy(-1),
  b: BUTTONS.boards,
  s: toggleStack,
  a: toggleAscii,
  d: toggleDark,
  "-": BUTTONS.smaller,
  "+": BUTTONS.larger,
  "=": BUTTONS.larger,
};
const ROW_KEYS = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

/** Whether the focused control has its own use for a key. */
function isTaken({ key, target }) {
  if (target.matches("select")) return key !== "ArrowLeft" && key !== "ArrowRight";
  if (target.matches(".canvas")) return key.startsWith("Arrow");
  return target.matches("button") && key === " ";
}

function vertexAt(target) {
  const element = target.closest("[data-vertex]");
  return element && Number(element.dataset.vertex);
}

function hover(vertex) {
  if (vertex === state.hovered) return;
  state.hovered = vertex;
  mark();
}

for (const [id, action] of Object.entries(BUTTONS)) find(`#${id}`).addEventListener("click", action);
find("#policy").addEventListener("change", changePolicy);
find("#time").addEventListener("input", ({ target }) => seek(target.value - 1));
find("#chart").addEventListener("click", ({ clientX }) => seek(timeline.timeAt(clientX)));

// A move, and not pointerover: rows that scroll under a resting pointer are not being pointed at.
find("main").addEventListener("pointermove", ({ target, pointerType }) => {
  if (pointerType !== "touch") hover(vertexAt(target));
});
find("main").addEventListener("pointerleave", () => hover(null));
find("main").addEventListener("click", ({ target }) => {
  const vertex = vertexAt(target);
  if (vertex === null || !getSelection().isCollapsed) return;
  if (target.closest(".board")) seek(state.time, vertex);
  else select(target.closest("#before") ? original : state.order, vertex);
});

document.addEventListener("keydown", (event) => {
  const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || isTaken(event)) return;
  event.preventDefault();
  action();
});
for (const { listing } of [before, after]) {
  listing.pane.addEventListener("keydown", (event) => {
    if (!(event.key in ROW_KEYS)) return;
    event.preventDefault();
    const { order } = listing;
    const from = state.pinned ?? vertexAt(find(".current", listing.pane));
    select(order, order.order[clamp(stepOf(order, from) - 1 + ROW_KEYS[event.key], 0, size - 1)]);
  });
}

writeFormulas(document.querySelectorAll("#statement [data-formula]"));
find("#statement").scrollTop = Math.max(0, (find(".conclusion")?.offsetTop ?? 0) - 40);
drawPolicy();
goTo(state.time);
