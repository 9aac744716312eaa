// The site in one period, with that period's moves or the followed unit's whole route.
{
  const layer = () => byId("map").appendChild(svg("g", {}));
  const [below, sites, above] = [layer(), layer(), layer()];
  const groups = new Map(places.map((place) => [place, sites.appendChild(svg("g", {}))]));
  const captions = new Map();
  const drawnStates = new Map();

  /** Few places change from one period to the next, and redrawing all would slow a large site. */
  function drawPlace(spot) {
    const { place, closed, running, units } = spot;
    const state = JSON.stringify([closed, [...running, ...units].map(({ name }) => name), running.length, !view.unit]);
    if (state === drawnStates.get(place)) return;
    drawnStates.set(place, state);
    captions.set(place, caption(spot));
    setChildren(groups.get(place), marker(spot, view.period), captions.get(place).shape);
  }

  function periodArrows() {
    return journeys(movesInto(view.period)).map((journey, _, all) =>
      arrow(journey, captions, { among: all.length, click: () => show({ unit: journey[0].unit }) }),
    );
  }

  function routeArrows({ moves: route }) {
    // On a crowded map, all the numbers at once would bury the arrows.
    const latest = route.findLast((move) => move.period <= view.period);
    return journeys(route).map((journey, _, all) => {
      const numbers = journey.filter((move) => isRoomy || move === latest).map((move) => route.indexOf(move) + 1);
      return arrow(journey, captions, {
        among: all.length,
        badge: numbers.slice(0, 3).join(", ") + (numbers.length > 3 ? "…" : ""),
        kind: journey.includes(latest) ? "current" : "",
        click: () => show({ period: journey[0].period }),
      });
    });
  }

  function describe({ period, unit }) {
    if (unit) return `${periodName(period)} · the whole route of ${unit.name}`;
    const due = movesInto(period);
    const moving = due.length ? `${counted(due.length, "move")}, cost ${costOf(due)}` : "no moves";
    const most = largest(places.map((place) => runningIn(place, period).length));
    const sharing = most > 1 && `up to ${most} activities in one place`;
    return [periodName(period), units.length && moving, sharing].filter(Boolean).join(" · ");
  }

  watch(["period", "unit"], () => {
    const { period, unit } = view;
    occupancy(period).forEach(drawPlace);
    const arrows = unit ? routeArrows(unit) : periodArrows();
    const here = unit && spanAt(unit.stays, period)?.place;
    const halo = here && located(here, { class: "halo" }, svg("circle", { r: 1.4 * markerRadius }));
    setChildren(below, halo, arrows.map(({ shaft }) => shaft));
    setChildren(above, arrows.map(({ head }) => head), arrows.map(({ badge }) => badge));
    byId("map-caption").textContent = describe(view);
  });

  watch(["unit"], () => {
    const { unit } = view;
    const visited = unit && new Set([unit.stays[0].place, ...unit.moves.flatMap(({ from, to }) => [from, to])]);
    groups.forEach((group, place) => group.classList.toggle("off-route", visited?.has(place) === false));
  });
}
