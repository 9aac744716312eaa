// Lays the floors out in pixels, all at one scale. Text keeps its size, so a narrow or a zoomed
// map is laid out anew. A box is `{left, top, right, bottom}`.

const FLOOR_TITLE = 22;
// The bounds on a place that has no stated size.
const [SMALLEST_PLACE, WIDEST_PLACE, DEEPEST_PLACE] = [12, 140, 100];

const widthOf = (box) => box.right - box.left;
const heightOf = (box) => box.bottom - box.top;
const areaOf = (box) => widthOf(box) * heightOf(box);
const middleOf = (box) => ({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
const around = ({ x, y }, width, height) => ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });
const widened = (box, by) => ({ left: box.left - by, right: box.right + by, top: box.top - by, bottom: box.bottom + by });
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const holds = (box, { x, y }) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
const cornersOf = (box) => [[box.left, box.top], [box.right, box.top], [box.right, box.bottom], [box.left, box.bottom]];
const rectangle = (box, attributes) => svg("rect", { x: box.left, y: box.top, width: widthOf(box), height: heightOf(box), ...attributes });

function boxOf(points) {
  const extreme = (pick, axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]);
  return { left: extreme(Math.min, 0), top: extreme(Math.min, 1), right: extreme(Math.max, 0), bottom: extreme(Math.max, 1) };
}

// In site coordinates y runs up, so the `top` of a floor's `extent` is its least y.
const floors = data.map.floors.map((floor, index) => {
  const members = places.filter((place) => place.shape.floor === index);
  const drawings = floor.drawings.map(([picture, x, y, scale]) => {
    const { address, width, height } = data.map.pictures[picture];
    return { image: html("img", { src: address, alt: "" }), corners: [[x, y], [x + scale * width, y + scale * height]] };
  });
  const reach = ({ isGate, shape }) => [[shape.x, shape.y], ...(isGate && !shape.measured ? [] : shape.outline)];
  const points = [...members.flatMap(reach), ...drawings.flatMap(({ corners }) => corners)];
  return { ...floor, places: members, drawings, extent: boxOf(points) };
});

/**
 * The floors in rows, as large as fits `width` and `height`, and then magnified by `zoom`.
 *
 * It gives `{width, height, scale, panels, spots}`. A panel is `{floor, box, project([x, y])}`. Each
 * place's spot is `{place, panel, centre, points, box, inner}`, where `inner` lies within its outline.
 */
function layOut(width, height, zoom) {
  const title = floors.some(({ name }) => name) ? FLOOR_TITLE : 0;
  // Names and the outlines of zones stick out, unless a drawing has a margin for them.
  const margin = (width < 500 ? 12 : 24) / (floors.every(({ drawings }) => drawings.length) ? 2 : 1);
  const rowHeight = (row) => largest(row.map(({ extent }) => heightOf(extent)));
  const rowWidth = (row) => sum(row.map(({ extent }) => widthOf(extent)));
  const arrangements = steps(1, Math.min(floors.length, width < 500 ? 1 : 4), 1).map((columns) => {
    const rows = steps(0, floors.length - 1, columns).map((first) => floors.slice(first, first + columns));
    const down = (Math.max(height, 220 * rows.length) - rows.length * (title + 2 * margin)) / sum(rows.map(rowHeight));
    const scale = Math.min(down, ...rows.map((row) => (width - 2 * margin * row.length) / rowWidth(row)));
    // More rows than fit are a last resort.
    return { rows, scale, merit: scale * Math.min(1, height / (220 * rows.length)) };
  });
  const best = arrangements.reduce((one, other) => (other.merit > one.merit ? other : one));
  const scale = Number.isFinite(best.scale) ? zoom * best.scale : 1;
  const fullWidth = (row) => scale * rowWidth(row) + 2 * margin * row.length;
  const whole = Math.max(width, Math.round(largest(best.rows.map(fullWidth))));
  const panels = [];
  let top = 0;
  for (const row of best.rows) {
    const bottom = top + title + 2 * margin + scale * rowHeight(row);
    const side = margin + (whole - fullWidth(row)) / row.length / 2;
    let left = 0;
    for (const floor of row) {
      const { extent } = floor;
      const box = { left, top: top + title, right: left + scale * widthOf(extent) + 2 * side, bottom };
      const project = ([x, y]) => [box.left + side + scale * (x - extent.left), box.top + margin + scale * (extent.bottom - y)];
      panels.push({ floor, box, project });
      left = box.right;
    }
    top = bottom;
  }
  const spots = new Map(places.map((place) => [place, spotOf(place, panels[place.shape.floor])]));
  return { width: whole, height: Math.ceil(top), scale, panels, spots };
}

function spotOf(place, panel) {
  const { x, y, outline, measured } = place.shape;
  const points = outline.map(panel.project);
  const [left, top] = panel.project([x, y]);
  const spot = { place, panel, centre: { x: left, y: top }, points, box: boxOf(points) };
  if (measured) return { ...spot, inner: innerBox(spot) };
  const side = (length, most) => (place.isGate ? 18 : Math.max(SMALLEST_PLACE, Math.min(length, most)));
  const box = around(middleOf(spot.box), side(widthOf(spot.box), WIDEST_PLACE), side(heightOf(spot.box), DEEPEST_PLACE));
  return { ...spot, box, inner: box };
}

/** A large box within a polygon, found by pushing out each side in turn from its centre. */
function innerBox({ points, box, centre }) {
  const polygon = new Path2D(`M${points.join("L")}Z`);
  const fits = (inner) =>
    cornersOf(inner).every(([x, y]) => ruler.isPointInPath(polygon, x, y)) && !points.some(([x, y]) => holds(inner, { x, y }));
  if (fits(widened(box, -0.5))) return box;
  let inner = around(holds(box, centre) ? centre : middleOf(box), 1, 1);
  const pushes = { left: -widthOf(box), right: widthOf(box), top: -heightOf(box), bottom: heightOf(box) };
  for (let round = 0; round < 30; round++) {
    for (const [side, length] of Object.entries(pushes)) {
      const larger = { ...inner, [side]: inner[side] + length / 40 };
      if (fits(larger)) inner = larger;
    }
  }
  return inner;
}
