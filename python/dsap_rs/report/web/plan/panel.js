// Round the map: how full the zones are; and who is where, or the followed unit's route.

const panelEntries = new Map();

/** Bring a place's entry to the top of the panel, if it has one. */
function showInPanel(place) {
  show({ unit: null });
  const panel = byId("panel");
  // Entries out of sight have only an estimated height until they are laid out.
  panel.classList.add("laid-out");
  panel.scrollTop = panelEntries.get(place)?.offsetTop ?? panel.scrollTop;
  // On a narrow screen the panel is under the map.
  if (panelEntries.has(place) && innerWidth <= 1150) panel.scrollIntoView({ block: "nearest" });
}

{
  // More units of one resource than this fold into one chip.
  const MOST_OF_A_POOL = 2;
  const panel = byId("panel");

  const separated = new Set(separations.flatMap(({ between }) => between));
  const tagsOf = ({ tags }) => tags.filter((tag) => separated.has(tag)).map((tag) => [" ", html("em", {}, tag)]);

  function zoneEntry(zone, period) {
    const click = () => show({ zone: view.zone === zone ? null : zone });
    const gauge = (fill) => {
      const value = amountIn(fill, period);
      const bar = html("i", { class: isAtLimit(fill, value) && "full", style: `width:${100 * shareOf(fill, period)}%` });
      return html("p", { class: "muted" }, reading(fill, value), html("span", { class: "meter" }, bar));
    };
    const name = html("button", { class: "link", title: zone.places.map((place) => place.name).join(", "), "aria-pressed": String(view.zone === zone), click }, zone.name);
    return html("li", {}, html("b", { style: `background:${zone.colour}` }, zone.letter), html("div", {}, name, zone.fills.map(gauge)));
  }

  function whoIsWhere(period) {
    const arrivals = new Map(movesInto(period).map((move) => [move.unit, move]));
    // The resource menu gives the keyboard the same choice without hundreds of tab stops.
    const chip = (unit) => {
      const move = arrivals.get(unit);
      const title = move && `Comes from ${move.from.name}`;
      const attributes = { class: move ? "chip arrived" : "chip", title, tabindex: -1, click: () => show({ unit }) };
      return html("button", attributes, move && "→ ", unit.name, isPinned(unit, period) && html("b", {}, " pinned"), tagsOf(unit));
    };
    const pool = (members) => {
      if (members.length <= MOST_OF_A_POOL || members.some((unit) => isPinned(unit, period))) return members.map(chip);
      const arrives = members.some((unit) => arrivals.has(unit));
      const click = (event) => event.target.replaceWith(...members.map(chip));
      const attributes = { class: arrives ? "chip arrived" : "chip", title: "Show each unit", tabindex: -1, click };
      return html("button", attributes, arrives && "→ ", `${members.length} × ${members[0].resource}`, tagsOf(members[0]));
    };
    const entry = ({ place, running, units }) => {
      const serving = grouped(units, (unit) => spanAt(unit.stays, period).activity);
      const chips = (activity) => [...grouped(serving.get(activity) ?? [], (unit) => unit.resource).values()].map(pool);
      const name = (activity) => html("span", { class: "activity" }, activity.name, tagsOf(activity));
      const notes = [running.length > 1 && activityCount(running.length), ...readings(place, period), place.rent > 0 && `rent ${amount(place.rent)}`];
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
    const leaving = grouped(movesInto(period).filter(({ unit }) => !spanAt(unit.stays, period)), (move) => move.to);
    const departures = [...leaving].map(([place, due]) => {
      const pools = grouped(due.map(({ unit }) => unit), (unit) => unit.resource);
      return html("li", {}, html("p", {}, html("b", {}, place.name), " ", html("span", { class: "muted" }, "leaving the site")), [...pools.values()].map(pool));
    });
    const entries = [...panelEntries.values(), ...departures];
    return [
      html("div", { class: "heading" }, html("h2", {}, "Who is where"), units.length > 0 && html("p", { class: "screen-only" }, "Click one for its route.")),
      entries.length ? html("ul", { class: "occupants" }, entries) : html("p", { class: "muted" }, "Nothing is on site."),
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
        html("p", { class: "muted" }, stay.activity?.name ?? idleName(stay.place), unit.pins.some(({ start, end }) => start <= stay.end && stay.start <= end) && ", pinned"),
      );
    const [first, last] = [unit.moves[0], unit.moves.at(-1)];
    const exit = last?.period > unit.stays.at(-1).end && [
      html("i", {}, unit.moves.length),
      html("button", { class: "link", click: () => show({ period: last.period }) }, last.to.name),
      html("span", { class: "muted" }, spanName({ start: last.period, end: last.period })),
      html("p", { class: "muted" }, "leaves the site"),
    ];
    const origin = first?.period === unit.stays[0].start ? `, starting from ${first.from.name}` : "";
    const close = () => {
      show({ unit: null });
      panel.focus({ preventScroll: true });
    };
    return [
      html("div", { class: "heading" }, html("h2", {}, unit.name), html("button", { class: "link screen-only", click: close }, "Show all")),
      html("p", { class: "muted" }, `${counted(unit.moves.length, "move")}, cost ${costOf(unit.moves)}${origin}`),
      html("ol", { class: "route" }, unit.stays.map(stop), exit && html("li", {}, exit)),
    ];
  }

  /** Scrolls the panel alone, where `scrollIntoView` would drag the page along. */
  function reveal({ offsetTop, offsetHeight }) {
    panel.scrollTop = Math.min(offsetTop, Math.max(panel.scrollTop, offsetTop + offsetHeight - panel.clientHeight));
  }

  watch(["period"], () => setChildren(byId("zone-list"), zones.map((zone) => zoneEntry(zone, view.period))));
  watch(["zone"], () => byId("zone-list").querySelectorAll("button").forEach((button, index) => (button.ariaPressed = String(zones[index] === view.zone))));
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
