// Moves on the map, as curved arrows.

// Multiples of the usual bend to try, the best-looking first.
const BENDS = [1, 0.6, 1.5, 0.25, 2, 2.6, 3.4, 4.4];
// More arrows than this begin to thin. With more of either, none looks for a clear path.
const [MANY_ARROWS, MANY_PLACES] = [30, 50];

/** The moves in lists that share their two ends, since those share an arrow. */
function journeys(someMoves) {
  return [...grouped(someMoves, (move) => `${places.indexOf(move.from)} ${places.indexOf(move.to)}`).values()];
}

/**
 * An arrow for one journey's moves, thicker for more of them, with any `badge` at its middle.
 * It is one `among` so many arrows.
 */
function arrow(journey, layout, { among, badge, kind = "", click }) {
  const isCrowded = among > MANY_ARROWS || places.length > MANY_PLACES;
  const points = course(journey[0].from, journey[0].to, layout, isCrowded ? [1] : BENDS);
  const scale = Math.max(0.5, Math.min(1, Math.sqrt(MANY_ARROWS / among)));
  const thickness = scale * Math.min(4, 1 + 0.6 * journey.length);
  const headLength = 5.5 * scale + 1.6 * thickness;
  const tip = points.at(-1);
  const shaft = points.filter((point, index) => index === 0 || gap(point, tip) > headLength);
  const neck = towards(tip, shaft.at(-1), headLength);
  const [wingX, wingY] = [0.42 * (tip.y - neck.y), 0.42 * (neck.x - tip.x)];
  const curve = parabola(shaft[0], shaft[Math.floor(shaft.length / 2)], neck);
  const lines = journey.map((move) => `${move.unit.name}: ${move.from.name} → ${move.to.name}, ${periodName(move.period)}`);
  return {
    shaft: svg(
      "g",
      { class: `arrow ${kind}`, click },
      svg("title", {}, lines.join("\n")),
      svg("path", { class: "reach", d: curve }),
      svg("path", { class: "shaft", d: curve, "stroke-width": thickness }),
    ),
    head: svg("path", { class: "head", d: `M${tip.x} ${tip.y}L${neck.x + wingX} ${neck.y + wingY}l${-2 * wingX} ${-2 * wingY}Z` }),
    badge: badge ? pill(badge, clearSpot(shaft, layout)) : null,
  };
}

/** Points along a curve between two places, less those that lie well within them. */
function course(source, target, { spots, panels, width, height }, bends) {
  const [from, to] = [spots.get(source), spots.get(target)];
  // An arrow that crosses another place seems to stop there.
  const others = [...spots.values()].filter((spot) => spot !== from && spot !== to);
  const harm = (point) => {
    if (!holds({ left: 2, top: panels[0].box.top + 2, right: width - 2, bottom: height - 2 }, point)) return 20;
    return sum(others.map(({ inner }) => holds(inner, point) + holds(widened(inner, -8), point)));
  };
  const curves = bends.map((bend) => arc(middleOf(from.inner), middleOf(to.inner), bend));
  const harms = curves.length > 1 ? curves.map((curve) => sum(curve.map(harm))) : [0];
  const points = curves[harms.indexOf(Math.min(...harms))];
  const between = (depth) => {
    const within = (box) => (point) => holds(widened(box, -Math.min(depth, widthOf(box) / 3, heightOf(box) / 3)), point);
    return points.slice(points.findLastIndex(within(from.inner)) + 1, Math.max(0, points.findIndex(within(to.inner))));
  };
  // Close neighbours leave no clear stretch, and crossed text beats a stub that points nowhere.
  return [2, 8, 16].map(between).find((stretch) => stretch.length > 11) ?? (between(16).length > 4 ? between(16) : points);
}

/** Each bends to its own left, which keeps a way out apart from the way back. */
function arc(from, to, bend) {
  const length = gap(from, to) || 1;
  return steps(0, 1, 1 / Math.min(400, Math.ceil(length / 3))).map((t) => {
    const aside = 2 * t * (1 - t) * bend * Math.min(0.2, 45 / length);
    return {
      x: from.x + t * (to.x - from.x) + aside * (to.y - from.y),
      y: from.y + t * (to.y - from.y) - aside * (to.x - from.x),
    };
  });
}

function parabola(start, middle, end) {
  const control = (axis) => 2 * middle[axis] - (start[axis] + end[axis]) / 2;
  return `M${start.x} ${start.y}Q${control("x")} ${control("y")} ${end.x} ${end.y}`;
}

/** The point nearest the middle of `points` that is on no place, or else the middle. */
function clearSpot(points, { spots }) {
  const middle = points[Math.floor(points.length / 2)];
  const boxes = [...spots.values()].map(({ inner }) => inner);
  return points.toSorted((a, b) => gap(a, middle) - gap(b, middle)).find((point) => !boxes.some((box) => holds(box, point))) ?? middle;
}

function pill(text, { x, y }) {
  const width = Math.max(16, textWidth(text, boldFont) + 8);
  return svg(
    "g",
    { class: "badge", transform: `translate(${x} ${y})` },
    svg("rect", { x: -width / 2, y: -8, width, height: 16, rx: 8 }),
    svg("text", { y: 4 }, text),
  );
}

const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function towards(point, target, length) {
  const share = length / (gap(point, target) || 1);
  return { x: point.x + share * (target.x - point.x), y: point.y + share * (target.y - point.y) };
}
