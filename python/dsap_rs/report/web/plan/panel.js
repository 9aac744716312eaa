// Beside the map: who is where, or the followed unit's route.

const panelEntries = new Map();

/** Bring a place's entry to the top of the panel, if it has one. */
function showInPanel(place) {
  show({ unit: null });
  const panel = byId("panel");
  // Entries out of sight have only an estimated height until they are laid out.
  panel.classList.add("laid-out");
  panel.scrollTop = panelEntries.get(place)?.offsetTop ?? panel.scrollTop;
}

{
  // More units of one resource than this fold into one chip.
  const MOST_OF_A_POOL = 2;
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
    const pool = (members) => {
      if (members.length <= MOST_OF_A_POOL) return members.map(chip);
      const arrives = members.some((unit) => arrivals.has(unit));
      const click = (event) => event.target.replaceWith(...members.map(chip));
      const attributes = { class: arrives ? "chip arrived" : "chip", title: "Show each unit", tabindex: -1, click };
      return html("button", attributes, arrives && "→ ", `${members.length} × ${members[0].resource}`);
    };
    const entry = ({ place, running, units }) => {
      const serving = grouped(units, (unit) => spanAt(unit.stays, period).activity);
      const chips = (activity) => [...grouped(serving.get(activity) ?? [], (unit) => unit.resource).values()].map(pool);
      const name = (activity) => html("span", { class: "activity" }, activity.name);
      const notes = [running.length > 1 && activityCount(running.length), place.hasFill && `holds ${fillName(place, fillOf(place, period))}`];
      const heading = (...rest) => html("p", {}, html("b", {}, place.name), " ", rest);
      const summary = heading(html("span", { class: "muted" }, notes.filter(Boolean).join(" · ")));
      if (!place.hostsWork) return [summary, chips()];
      if (!notes.some(Boolean) && !serving.has(undefined)) return [heading(running.map(name)), chips(running[0])];
      return [
        summary,
        running.map((activity) => html("div", { class: "job" }, name(activity), " ", chips(activity))),
        serving.has(undefined) && html("div", { class: "job idle" }, html("span", { class: "muted" }, idleName(place)), " ", chips()),
      ];
    };
    // The most shared places come first, since the map has the least room to describe them.
    const sharing = ({ running }) => Math.max(1, running.length);
    const spots = occupancy(period).filter((spot) => spot.running.length || spot.units.length);
    panelEntries.clear();
    for (const spot of spots.sort((a, b) => sharing(b) - sharing(a))) panelEntries.set(spot.place, html("li", {}, entry(spot)));
    panel.classList.remove("laid-out");
    return [
      html("div", { class: "heading" }, html("h2", {}, "Who is where"), units.length > 0 && html("p", { class: "screen-only" }, "Click one for its route.")),
      spots.length ? html("ul", { class: "occupants" }, [...panelEntries.values()]) : html("p", { class: "muted" }, "Nothing is on site."),
    ];
  }

  function route(unit) {
    const numbers = new Map(unit.moves.map((move, index) => [move.period, index + 1]));
    const stop = (stay) =>
      html(
        "li",
        {},
        html("i", {}, numbers.get(stay.start)),
        html("button", { class: "link", click: () => show({ period: stay.start }) }, stay.place.name),
        html("span", { class: "muted" }, spanName(stay)),
        html("p", { class: "muted" }, stay.activity?.name ?? idleName(stay.place)),
      );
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
