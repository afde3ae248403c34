// Counts over time, as step curves above the slider. One unit across is one step.

class Timeline {
  chart = find("#chart");
  cursor = svg("path", { class: "cursor" });
  spots = svg("g", {});

  /** Each series has a `tone`, a `name` and its `counts`. */
  draw(title, series) {
    this.title = title;
    this.series = series;
    this.length = series[0].counts.length;
    this.peak = largest(series.map(({ counts }) => largest(counts)));
    this.span = Math.max(1, this.length - 1);
    this.chart.setAttribute("viewBox", `0 0 ${this.span} 100`);
    this.chart.replaceChildren(...series.map((each) => this.curve(each)), this.cursor, this.spots);
    find("#ceiling").textContent = figure(this.peak);
    find("#time").max = this.length;
  }

  y(count) {
    return 100 - (99 * count) / this.peak;
  }

  curve({ tone, counts }) {
    const steps = counts
      .map((count, time) => `V${this.y(count)}H${Math.min(time + 0.5, this.span)}`)
      .join("");
    return svg(
      "g",
      { class: tone },
      svg("path", { class: "area", d: `M0 100${steps}V100z` }),
      svg("path", { class: "curve", d: `M0 ${this.y(counts[0])}${steps}` }),
    );
  }

  show(time) {
    this.cursor.setAttribute("d", `M${time} 0V100`);
    find("#time").value = time + 1;
    const keys = this.series.map(({ tone, name, counts }) =>
      html("span", tone, `${name}: ${figure(counts[time])}`),
    );
    find("#legend").replaceChildren(html("b", "", this.title), ...keys);
  }

  /** Put a spot on each curve where a marked vertex is made. */
  mark(roles) {
    const spots = this.series.flatMap(({ counts, timeOf }) =>
      [...roles].map(([vertex, role]) => {
        const time = timeOf(vertex);
        return svg("path", { class: `spot ${role}`, d: `M${time} ${this.y(counts[time])}h0` });
      }),
    );
    fill(this.spots, spots);
  }

  timeAt(clientX) {
    const box = this.chart.getBoundingClientRect();
    return Math.round(((clientX - box.left) / box.width) * this.span);
  }
}
