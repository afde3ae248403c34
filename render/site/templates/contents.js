// The sections of a database, as a tree, and the pages that list them.

class Contents {
  constructor(library) {
    this.library = library;
    const end = library.labels.length;
    this.root = { level: -1, start: 0, end, children: [], outline: "" };
    const open = [this.root];
    this.sections = library.sections.map(([level, title, start, outline], index) => {
      while (open.at(-1).level >= level) open.pop().end = start;
      const parent = open.at(-1);
      const section = { index, level, title, start, end, parent, outline, children: [] };
      parent.children.push(section);
      open.push(section);
      return section;
    });
  }

  /** A title is a link as a whole, so the labels in it are not. */
  title(section) {
    return prose(section.title, NO_LINKS);
  }

  link(section) {
    return link(hrefOf({ section: section.outline }), "", this.title(section));
  }

  /** The way down to a section, and links to the neighbours of the page. */
  trail(section, previous, next) {
    const way = [];
    for (let each = section; each?.parent; each = each.parent) way.unshift(this.link(each));
    const neighbour = (rel, target) => target && Object.assign(target, { rel });
    return html(
      "nav",
      "trail",
      html("p", "", between(" › ", [link("#", "", "Contents"), ...way])),
      html("p", "neighbours", neighbour("prev", previous), neighbour("next", next)),
    );
  }

  trailOf(label) {
    const { labels, numbers } = this.library;
    const number = numbers.get(label);
    const neighbour = (other) => other !== undefined && reference(other, this.library);
    const section = this.sections.findLast(({ start }) => start <= number);
    return this.trail(section, neighbour(labels[number - 1]), neighbour(labels[number + 1]));
  }

  /** The sections in one, open to `depth` levels. The others are drawn when they are opened. */
  tree(section, depth) {
    const branch = (child) => {
      const size = html("span", "soft size", child.end > child.start && figure(child.end - child.start));
      const line = [html("span", "soft outline", child.outline), this.link(child), size];
      if (!child.children.length) return html("li", "", html("div", "leaf", line));
      const details = html(
        "details",
        "",
        html("summary", "", line),
        depth > 1 && this.tree(child, depth - 1),
      );
      details.open = depth > 1;
      details.addEventListener(
        "toggle",
        () => details.children.length < 2 && details.append(this.tree(child, 1)),
      );
      return html("li", "", details);
    };
    return section.children.length > 0 && html("ul", "tree", section.children.map(branch));
  }

  /** The statements of a section that come before its first subsection. */
  ownStatements({ start, end, children }) {
    return statementList(range(start, children[0]?.start ?? end), this.library);
  }

  async homePage() {
    const { name, labels, statuses, axioms, faults } = this.library;
    const facts = [
      counted(labels.length - axioms.length, "theorem"),
      `${figure(axioms.length)} axioms, definitions and rules of syntax`,
    ];
    const gaps = [...statuses].flatMap((letter, number) => ("if".includes(letter) ? [labels[number]] : []));
    const warnings = [
      firstOf(faults, 3, (fault) => html("pre", "", fault)),
      gaps.length > 0 && html("div", "", "Not proved: ", labelLinks(gaps, 40, this.library)),
    ];
    const element = html(
      "article",
      "",
      html("div", "title", html("h1", "", name), html("span", "soft", facts.join(" · "))),
      faults.length + gaps.length > 0 && html("div", "warning", warnings),
      this.tree(this.root, this.sections.length > 60 ? 2 : 4),
      await this.ownStatements(this.root),
    );
    return { title: name, element };
  }

  async sectionPage(outline) {
    const section = this.sections.find((each) => each.outline === outline);
    if (!section) return notice("No such section", link("#", "", "See the contents."));
    const [texts, statements] = await Promise.all([load("sections"), this.ownStatements(section)]);
    const neighbour = (other) => other && link(hrefOf({ section: other.outline }), "", other.outline);
    const [previous, next] = [-1, 1].map((by) => neighbour(this.sections[section.index + by]));
    const heading = html("h1", "", this.title(section));
    const element = html(
      "article",
      "",
      this.trail(section.parent, previous, next),
      html("div", "title", html("span", "soft", outline), heading),
      html("div", "prose", prose(texts[section.index], this.library)),
      this.tree(section, 2),
      statements,
    );
    return { title: heading.textContent, element };
  }
}
