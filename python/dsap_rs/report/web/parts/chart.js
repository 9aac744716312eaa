// Charts of values against a numeric x axis.

/**
 * Draw a chart into `host`. Its y axis starts at or a little under `floor`.
 *
 *   series: `[{points: [[x, y]], shape, kind, name}]`. The `shape` is "line", "steps", "dots" or
 *           "columns" (each 1 wide); `kind` is a CSS class; a line's `name` is written at its end.
 *   x:      `{from, to, title, ticks, tick(x)}`; round ticks and plain numbers by default
 *   description: what a screen reader says; `pointTitle([x, y])` gives a column's or a dot's tooltip
 */
function chart(host, { series, x, description, pointTitle, floor = 0, width = Math.min(400, host.clientWidth || 400), height = 230 }) {
  const highest = largest(series.flatMap(({ points }) => points.map(([, y]) => y))) || 1;
  const yStep = roundStep(Math.max(highest - floor, highest / 100) / 5);
  const yBottom = Math.max(floor < 0 ? -Infinity : 0, Math.ceil(floor / yStep) - 1) * yStep;
  const yTop = Math.ceil(highest / yStep) * yStep;
  const yTicks = steps(yBottom, yTop, yStep);
  const left = Math.min(width / 3, 12 + 6.5 * largest(yTicks.map((y) => amount(y).length)));
  const [right, top, bottom] = [width - 18, 10, height - 38];
  const across = (value) => left + ((right - left) * (value - x.from)) / (x.to - x.from);
  const up = (value) => bottom - ((bottom - top) * (value - yBottom)) / (yTop - yBottom);

  function columns({ points, kind = "" }) {
    const thickness = Math.max(1, 0.76 * (across(1) - across(0)));
    return points.map(([at, value]) =>
      svg(
        "rect",
        { class: kind, x: across(at) - thickness / 2, y: up(value), width: thickness, height: bottom - up(value) },
        pointTitle && svg("title", {}, pointTitle([at, value])),
      ),
    );
  }

  function dots({ points }) {
    return points.map(([at, value]) =>
      svg("circle", { cx: across(at), cy: up(value), r: 4 }, pointTitle && svg("title", {}, pointTitle([at, value]))),
    );
  }

  function line({ points, shape, kind = "", name }) {
    const legs = points.map(([at, value], index) => {
      if (index === 0) return `M${across(at)} ${up(value)}`;
      return shape === "steps" ? `H${across(at)}V${up(value)}` : `L${across(at)} ${up(value)}`;
    });
    const [lastX, lastY] = points.at(-1);
    // A limit's name goes under it, clear of the line that comes down to meet it.
    const y = up(lastY) + (kind === "limit" && up(lastY) < bottom - 16 ? 14 : -6);
    return [
      svg("path", { class: `line ${kind}`, d: legs.join("") }),
      name && svg("text", { class: `name ${kind}`, x: across(lastX), y: Math.max(y, 10) }, name),
    ];
  }

  const xTicks = x.ticks ?? steps(x.from, x.to, roundStep((x.to - x.from) / 6));
  setChildren(
    host,
    svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
      yTicks.map((y) => [
        svg("path", { class: "grid", d: `M${left} ${up(y)}H${right}` }),
        svg("text", { class: "y", x: left - 6, y: up(y) + 4 }, amount(y)),
      ]),
      xTicks.map((at) => svg("text", { x: across(at), y: bottom + 16 }, (x.tick ?? amount)(at))),
      svg("text", { x: (left + right) / 2, y: height - 4 }, x.title),
      series.map((each) => ({ columns, dots }[each.shape] ?? line)(each)),
    ),
  );
}

/** Draw `[[name, value]]` as labelled horizontal bars. */
function ranking(host, entries) {
  const most = largest(entries.map(([, value]) => value)) || 1;
  const rows = entries.map(([name, value]) =>
    html(
      "li",
      {},
      html("span", { title: name }, name),
      html("span", {}, html("i", { style: `width:${(100 * value) / most}%` })),
      html("span", {}, amount(value)),
    ),
  );
  setChildren(host, html("ol", { class: "ranking" }, rows));
}
