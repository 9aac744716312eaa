// What the map draws of places, zones and separations.

/** A place's outline, with a bar for its fullest limit and a pin if a unit is pinned there. */
function marker({ points, box, inner, room }, { place, closed, running, units }, period) {
  const kind = place.isGate ? "gate" : place.hostsWork ? "workspace" : "depot";
  const state = closed ? "closed" : running.length ? "busy" : units.length ? "used" : "free";
  const { x, y } = middleOf(box);
  const diamond = [[x, box.top], [box.right, y], [x, box.bottom], [box.left, y]];
  const outline =
    place.shape.measured || place.isGate
      ? svg("polygon", { class: "outline", points: (place.shape.measured ? points : diamond).join(" ") })
      : rectangle(box, { class: "outline", rx: Math.min(7, heightOf(box) / 4) });
  const share = largest(place.fills.map((fill) => shareOf(fill, period)));
  const inset = Math.min(5, widthOf(inner) / 8);
  const track = { left: inner.left + inset, right: inner.right - inset, top: inner.bottom - 2 - GAUGE_HEIGHT, bottom: inner.bottom - 2 };
  const isFull = place.fills.some((fill) => isAtLimit(fill, amountIn(fill, period)));
  const gauge = share > 0 && heightOf(inner) >= SMALLEST_PLACE && widthOf(inner) >= SMALLEST_PLACE && [
    rectangle(track, { class: "track" }),
    rectangle({ ...track, right: track.left + share * widthOf(track) }, { class: isFull ? "share full" : "share" }),
  ];
  const work = place.hostsWork && (running.map(({ name }) => name).join(", ") || "free");
  const what = closed ? "closed" : place.isGate ? "gate" : [work, ...readings(place, period)].filter(Boolean).join("; ");
  const hasCount = units.length > 0 && !["inside", "over"].includes(room?.side) && heightOf(inner) >= 16 && widthOf(inner) >= 16;
  const isPinnedHere = units.some((unit) => isPinned(unit, period));
  return svg(
    "g",
    { class: `marker ${kind} ${state}`, click: () => showInPanel(place) },
    svg("title", {}, [`${place.name}: ${what}`, ...units.map((unit) => unit.name)].join("\n")),
    outline,
    gauge,
    hasCount && svg("text", { x, y: y + (gauge ? 2 : 4) }, units.length),
    isPinnedHere && svg("use", { class: "pin", href: "#pin", x: inner.right - 5, y: inner.top + 7 }),
  );
}

/** One frame round a zone's places on a floor; or one round each, if that would take in much else. */
function zoneFrames({ panels, spots }) {
  const depths = new Map();
  const tagsAt = new Map();
  // Smaller zones first, so that they lie within the larger.
  return zones.toSorted((a, b) => a.places.length - b.places.length).map((zone) => {
    const members = new Set(zone.places);
    const groups = panels.flatMap(({ floor }) => {
      const inside = floor.places.filter((place) => members.has(place));
      if (!inside.length) return [];
      const whole = boundsOf(inside);
      const takesOthers = floor.places.some((place) => !members.has(place) && overlap(whole, widened(spots.get(place).box, -1)));
      const isSparse = sum(inside.map((place) => areaOf(spots.get(place).box))) < 0.35 * areaOf(whole);
      return takesOthers || isSparse ? inside.map((place) => [place]) : [inside];
    });
    const frames = groups.map((group) => {
      const depth = 1 + largest(group.map((place) => depths.get(place) ?? 0));
      for (const place of group) depths.set(place, depth);
      const box = boundsOf(group);
      const corner = `${Math.round(box.left)} ${Math.round(box.top)}`;
      const rank = tagsAt.get(corner) ?? 0;
      tagsAt.set(corner, rank + 1);
      const frame = widened(box, 1 + 2.5 * Math.min(depth, 3));
      const middle = { x: box.left + 3 + 15 * rank, y: box.top - 7 };
      const tag = [rectangle(around(middle, 6 + 8 * zone.letter.length, 13), { class: "tag", rx: 3 }), svg("text", { x: middle.x, y: middle.y + 4 }, zone.letter)];
      // On a small place, the tag would hide more than it tells.
      return [rectangle(frame, { class: "frame", rx: 4 }), widthOf(box) >= 30 && tag];
    });
    return svg("g", { class: "zone", style: `color:${zone.colour}` }, svg("title", {}, zone.name), frames);
  });

  function boundsOf(group) {
    return boxOf(group.flatMap((place) => cornersOf(spots.get(place).box)));
  }
}

/**
 * For each separation, a circle round every place that holds one of its tags. The distance counts
 * height too, so on another floor the circle is smaller, or is not there. A diagram has no scale,
 * and only rings the place.
 */
function safetyCircles({ panels, spots, scale }, occupied) {
  const circles = new Map(panels.map((panel) => [panel, []]));
  for (const { place, running, units } of separations.length ? occupied : []) {
    const tags = new Set([...running, ...units].flatMap((thing) => thing.tags));
    const { panel: own, box } = spots.get(place);
    for (const { between, distance } of separations) {
      const side = between.findIndex((tag) => tags.has(tag));
      if (side < 0) continue;
      const kind = `safety ${side ? "second" : "first"}`;
      if (!data.map.toScale) circles.get(own).push(rectangle(widened(box, 6), { class: kind, rx: 12 }));
      for (const panel of data.map.toScale ? panels : []) {
        const rise = panel === own ? 0 : Math.abs(panel.floor.z - place.z);
        const [cx, cy] = panel.project([place.shape.x, place.shape.y]);
        const r = scale * Math.sqrt(distance ** 2 - rise ** 2);
        if (r > 0) circles.get(panel).push(svg("circle", { class: panel === own ? kind : `${kind} afar`, cx, cy, r }));
      }
    }
  }
  // A nested `svg` cuts the circles off at the edge of their floor.
  return [...circles].map(([panel, shapes]) => {
    const box = widened(panel.box, -6);
    const [x, y, width, height] = [box.left, box.top, widthOf(box), heightOf(box)];
    return svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, shapes);
  });
}
