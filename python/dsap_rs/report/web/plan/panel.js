// Beside the map: who is where, or the followed unit's route.
{
  const panel = byId("panel");

  function whoIsWhere(period) {
    const arrivals = new Map(movesInto(period).map((move) => [move.unit, move]));
    // The resource menu gives the keyboard the same choice without hundreds of tab stops.
    const chip = (unit) => {
      const move = arrivals.get(unit);
      const title = move && `Comes from ${move.from.name}`;
      const attributes = { class: move ? "chip arrived" : "chip", title, tabindex: -1, click: () => show({ unit }) };
      return html("button", attributes, move && "→ ", unit.name);
    };
    const entries = occupancy(period)
      .filter((spot) => spot.activity || spot.units.length)
      .map(({ place, activity, units }) => {
        const what = activity
          ? html("span", { class: "activity" }, activity.name)
          : html("span", { class: "muted" }, `holds ${fillName(place, fillOf(place, period))}`);
        return html("li", {}, html("p", {}, html("b", {}, place.name), " ", what), units.map(chip));
      });
    return [
      html("div", { class: "heading" }, html("h2", {}, "Who is where"), html("p", { class: "screen-only" }, "Click one for its route.")),
      entries.length ? html("ul", { class: "occupants" }, entries) : html("p", { class: "muted" }, "Nothing is on site."),
    ];
  }

  function route(unit) {
    const numbers = new Map(unit.moves.map((move, index) => [move.period, index + 1]));
    const stop = (stay) => {
      const served = stay.place.activities.filter(({ start, end }) => start <= stay.end && stay.start <= end);
      return html(
        "li",
        {},
        html("i", {}, numbers.get(stay.start)),
        html("button", { class: "link", click: () => show({ period: stay.start }) }, stay.place.name),
        html("span", { class: "muted" }, spanName(stay)),
        html("p", { class: "muted" }, served.map(({ name }) => name).join(", ") || "stored"),
      );
    };
    const [first] = unit.moves;
    const origin = first?.period === unit.stays[0].start ? `, starting from ${first.from.name}` : "";
    const close = () => {
      show({ unit: null });
      panel.focus({ preventScroll: true });
    };
    return [
      html("div", { class: "heading" }, html("h2", {}, unit.name), html("button", { class: "link screen-only", click: close }, "Show all")),
      html("p", { class: "muted" }, `${counted(unit.moves.length, "move")}, cost ${costOf(unit.moves)}${origin}`),
      html("ol", { class: "route" }, unit.stays.map(stop)),
    ];
  }

  /** Scrolls the panel alone, where `scrollIntoView` would drag the page along. */
  function reveal({ offsetTop, offsetHeight }) {
    panel.scrollTop = Math.min(offsetTop, Math.max(panel.scrollTop, offsetTop + offsetHeight - panel.clientHeight));
  }

  watch(["unit"], () => {
    if (view.unit) setChildren(panel, route(view.unit));
    panel.scrollTop = 0;
  });
  // A route is only re-marked as time moves, so that its buttons keep the focus.
  watch(["period", "unit"], () => {
    const { period, unit } = view;
    if (!unit) return setChildren(panel, whoIsWhere(period));
    const current = unit.stays.indexOf(spanAt(unit.stays, period));
    const stops = panel.querySelectorAll("li");
    stops.forEach((stop, index) => (stop.ariaCurrent = index === current ? "step" : null));
    if (current >= 0) reveal(stops[current]);
  });
}
