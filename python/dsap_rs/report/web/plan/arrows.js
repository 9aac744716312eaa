// Moves on the map, as curved arrows.

// Multiples of the usual bend to try, the best-looking first.
const BENDS = [1, 0.6, 1.5, 0.25, 2, 2.6];
// More arrows than this do not look for clear paths, and twice as many begin to thin.
const MANY_ARROWS = 40;

/** The moves in lists that share their two ends, since those share an arrow. */
function journeys(someMoves) {
  return [...grouped(someMoves, (move) => `${places.indexOf(move.from)} ${places.indexOf(move.to)}`).values()];
}

/**
 * An arrow for one journey's moves, thicker for more of them, with any `badge` at its middle.
 * It keeps clear of the `captions` at its two ends, and is one `among` so many arrows.
 */
function arrow(journey, captions, { among, badge, kind = "", click }) {
  const isCrowded = among > MANY_ARROWS;
  const points = course(journey[0].from, journey[0].to, captions, isRoomy && !isCrowded ? BENDS : [1]);
  const scale = Math.max(0.5, Math.min(markerRadius / 14, Math.sqrt((2 * MANY_ARROWS) / among)));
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
    badge: badge ? pill(badge, clearSpot(shaft), scale) : null,
  };
}

/** Points along a curve between two places, less those that their markers and captions cover. */
function course(source, target, captions, bends) {
  const onMarker = (point, place) => gap(point, centres.get(place)) < markerRadius + 2;
  const onCaption = (point, place) => {
    const [{ x, y }, { box }] = [centres.get(place), captions.get(place)];
    return Math.abs(point.x - x) < box.halfWidth && point.y > y + markerRadius && point.y < y + box.bottom;
  };
  // An arrow that passes under a marker seems to stop there, which is worse than crossing text.
  const others = places.filter((place) => place !== source && place !== target);
  const harm = (point) => {
    if (point.x < 2 || point.y < 2 || point.x > data.map.width - 2 || point.y > data.map.height - 2) return 20;
    return sum(others.map((place) => (onMarker(point, place) ? 5 : Number(onCaption(point, place)))));
  };
  const curves = bends.map((bend) => arc(centres.get(source), centres.get(target), bend));
  const harms = curves.length > 1 ? curves.map((curve) => sum(curve.map(harm))) : [0];
  const points = curves[harms.indexOf(Math.min(...harms))];
  const between = (covers) =>
    points.slice(
      points.findLastIndex((point) => covers(point, source)) + 1,
      points.findIndex((point) => covers(point, target)),
    );
  const clear = between((point, place) => onMarker(point, place) || onCaption(point, place));
  // Close neighbours leave no clear stretch, and a crossed caption beats a stub that points nowhere.
  if (clear.length > (isRoomy ? 8 : 4)) return clear;
  return between(onMarker).length > 4 ? between(onMarker) : points;
}

/** Each bends to its own left, which keeps a way out apart from the way back. */
function arc(from, to, bend) {
  const length = gap(from, to) || 1;
  return steps(0, 1, 1 / Math.ceil(length / 3)).map((t) => {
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

/** The point nearest the middle of `points` that no marker or name is near, or else the middle. */
function clearSpot(points) {
  const middle = points[Math.floor(points.length / 2)];
  const isClear = (point) =>
    [...centres.values()].every(({ x, y }) => gap(point, { x, y: y + lineHeight }) > 2.6 * markerRadius);
  return points.toSorted((a, b) => gap(a, middle) - gap(b, middle)).find(isClear) ?? middle;
}

function pill(text, { x, y }, scale) {
  const width = Math.max(16, textWidth(text, "600 10px") + 8);
  return svg(
    "g",
    { class: "badge", transform: `translate(${x} ${y}) scale(${Math.max(scale, 0.75)})` },
    svg("rect", { x: -width / 2, y: -8, width, height: 16, rx: 8 }),
    svg("text", { y: 3.5 }, text),
  );
}

const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function towards(point, target, length) {
  const share = length / (gap(point, target) || 1);
  return { x: point.x + share * (target.x - point.x), y: point.y + share * (target.y - point.y) };
}
