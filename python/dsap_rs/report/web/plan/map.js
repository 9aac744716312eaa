// The site in one period, with that period's moves or the followed unit's whole route.
{
  const ZOOMS = [1, 1.6, 2.5, 4, 6.5, 10, 16];
  // What a landscape page of A4 or Letter has left under the figures.
  const PRINTED = { width: 960, height: 490 };
  const [map, viewport] = [byId("map"), byId("viewport")];
  const layer = (name) => map.appendChild(svg("g", { class: name }));
  const [titles, sites, zoning, safety, shafts, texts, heads] = ["floors", "", "zones", "circles", "", "", ""].map(layer);
  const drawn = new Map(places.map((place) => [place, { shape: svg("g", {}), text: svg("g", {}), state: null }]));
  let [layout, zoom, laidOutFor] = [null, 0, null];

  const unnamed = () => [...layout.spots.values()].filter(({ room }) => !room).length;

  function arrange(width, height, factor) {
    layout = layOut(width, height, factor);
    findRooms(layout);
    map.setAttribute("width", layout.width);
    map.setAttribute("height", layout.height);
    setChildren(byId("drawings"), layout.panels.map(({ floor, project }) => floor.drawings.map((drawing) => placed(drawing, project))));
    setChildren(titles, layout.panels.map(floorTitle));
    // The largest first, so that none hides another.
    const area = ({ shape }) => shape.measured * areaOf(boxOf(shape.outline));
    setChildren(sites, places.toSorted((a, b) => area(b) - area(a)).map((place) => drawn.get(place).shape));
    setChildren(texts, places.map((place) => drawn.get(place).text));
    setChildren(zoning, zoneFrames(layout));
    drawn.forEach((each) => (each.state = null));
    byId("unnamed").textContent = unnamed() ? `Zoom in for ${counted(unnamed(), "more name")}.` : "";
    if (data.map.toScale) drawScaleBar();
  }

  function placed({ image, corners }, project) {
    const box = boxOf(corners.map(project));
    image.style.cssText = `left:${box.left}px;top:${box.top}px;width:${widthOf(box)}px;height:${heightOf(box)}px`;
    return image;
  }

  function floorTitle({ floor, box, project }) {
    const [x] = project([floor.extent.left, 0]);
    return floor.name && svg("text", { x, y: box.top - 5 }, clipped(floor.name, box.right - x, "600 13px"));
  }

  function drawScaleBar() {
    const length = roundStep(50 / layout.scale);
    setChildren(byId("scale"), html("i", { style: `width:${length * layout.scale}px` }), amount(length));
  }

  /** Lay the map out for the window, keeping the same point in the middle. */
  function fit() {
    const width = (laidOutFor = viewport.offsetWidth) || PRINTED.width;
    const height = width < 500 ? 1.3 * width * floors.length : Math.max(440, Math.min(innerHeight - 170, 720));
    const across = (viewport.scrollLeft + viewport.clientWidth / 2) / viewport.scrollWidth;
    const down = (viewport.scrollTop + viewport.clientHeight / 2) / viewport.scrollHeight;
    arrange(width, height, ZOOMS[zoom]);
    viewport.classList.toggle("zoomed", zoom > 0);
    viewport.scrollTo(across * layout.width - viewport.clientWidth / 2, down * layout.height - viewport.clientHeight / 2);
    byId("zoom-out").disabled = zoom === 0;
    byId("zoom-in").disabled = zoom === ZOOMS.length - 1;
  }

  /** Few places change from one period to the next, and redrawing all would slow a large site. */
  function drawPlace(occupied) {
    const { place, closed, running, units } = occupied;
    const names = [...running, ...units].map(({ name }) => name);
    const state = JSON.stringify([closed, names, running.length, !view.unit, units.some((unit) => isPinned(unit, view.period))]);
    const [each, spot] = [drawn.get(place), layout.spots.get(place)];
    if (state === each.state) return;
    each.state = state;
    setChildren(each.shape, marker(spot, occupied, view.period));
    setChildren(each.text, caption(spot, occupied));
  }

  function periodArrows() {
    return journeys(movesInto(view.period)).map((journey, _, all) =>
      arrow(journey, layout, { among: all.length, click: () => show({ unit: journey[0].unit }) }),
    );
  }

  function routeArrows({ moves: route }) {
    // On a long route, all the numbers at once would bury the arrows.
    const latest = route.findLast((move) => move.period <= view.period);
    return journeys(route).map((journey, _, all) => {
      const numbers = journey.filter((move) => all.length <= 20 || move === latest).map((move) => route.indexOf(move) + 1);
      return arrow(journey, layout, {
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

  function draw() {
    const { period, unit } = view;
    const occupied = occupancy(period);
    occupied.forEach(drawPlace);
    setChildren(safety, safetyCircles(layout, occupied));
    const arrows = unit ? routeArrows(unit) : periodArrows();
    const here = unit && spanAt(unit.stays, period)?.place;
    const halo = here && rectangle(widened(layout.spots.get(here).box, 2), { class: "halo", rx: 4 });
    setChildren(shafts, halo, arrows.map(({ shaft }) => shaft));
    setChildren(heads, arrows.map(({ head }) => head), arrows.map(({ badge }) => badge));
    byId("map-caption").textContent = describe(view);
  }

  function refit() {
    fit();
    draw();
  }

  /** A phone starts close enough to read most names, over the middle of the places. */
  function open() {
    fit();
    while (laidOutFor < 500 && zoom < 2 && unnamed() > places.length / 8) {
      zoom += 1;
      fit();
    }
    const median = (axis) => [...layout.spots.values()].map(({ centre }) => centre[axis]).sort((a, b) => a - b)[places.length >> 1];
    viewport.scrollTo(median("x") - viewport.clientWidth / 2, median("y") - viewport.clientHeight / 2);
  }

  open();
  watch(["period", "unit"], draw);
  watch(["unit", "zone"], () => {
    const { unit, zone } = view;
    const chosen = unit ? [unit.stays[0].place, ...unit.moves.flatMap(({ from, to }) => [from, to])] : zone?.places;
    const kept = new Set(chosen ?? places);
    drawn.forEach(({ shape, text }, place) => [shape, text].forEach((part) => part.classList.toggle("faded", !kept.has(place))));
  });

  for (const [id, step] of [["zoom-in", 1], ["zoom-out", -1]]) {
    byId(id).addEventListener("click", () => {
      zoom += step;
      refit();
    });
  }
  for (const box of document.querySelectorAll(".legend input")) {
    box.addEventListener("change", () => viewport.classList.toggle(`without-${box.name}`, !box.checked));
  }
  // A finger scrolls the zoomed map by itself; this lets a mouse drag it.
  viewport.addEventListener("mousemove", ({ buttons, movementX, movementY }) => buttons === 1 && viewport.scrollBy(-movementX, -movementY));

  let isPrinting = false;
  // In the next frame, since drawing changes the size that is being observed.
  new ResizeObserver(() => requestAnimationFrame(() => isPrinting || viewport.offsetWidth === laidOutFor || refit())).observe(viewport);
  addEventListener("beforeprint", () => {
    isPrinting = true;
    arrange(PRINTED.width, PRINTED.height, 1);
    draw();
  });
  addEventListener("afterprint", () => {
    isPrinting = false;
    refit();
  });
}
