// Finds room for each place's text in it, or else for its name beside it.
// The room is the same in every period, so nothing jumps as time moves.
// A name that has no room is left out until the map is zoomed.

const FONT_SIZE = 11;
const LINE_HEIGHT = 12.5;
const [plainFont, boldFont] = [`400 ${FONT_SIZE}px`, `600 ${FONT_SIZE}px`];
const WIDEST_NAME = 130;
const GAUGE_HEIGHT = 4;
// A name this near to another place could be taken for that one's.
const CLEARANCE = 3;

/** Give each spot that can have one a `room`: `{box, name, side}`, with the name in lines. */
function findRooms({ panels, spots }) {
  for (const panel of panels) {
    // A small place may lie within a large one, which has more choice.
    const here = panel.floor.places.map((place) => spots.get(place)).sort((a, b) => areaOf(a.box) - areaOf(b.box));
    const isFree = (spot, box, side) =>
      (side === "inside" || cornersOf(box).every(([x, y]) => holds(panel.box, { x, y }))) &&
      !here.some((other) => other !== spot && isInTheWay(other, spot, box, side));
    const settle = (spot, rooms) => (spot.room = rooms.find(({ box, side }) => isFree(spot, box, side)));

    for (const spot of here) settle(spot, roomsInside(spot));
    for (const spot of here.filter(({ room }) => !room)) {
      settle(spot, spellings(spot.place).flatMap(({ name, width }) => roomsBeside(spot, name, width)));
    }
  }
}

function isInTheWay(other, spot, box, side) {
  if (other.room && overlap(box, other.room.box)) return true;
  if (side === "inside" || holds(other.box, spot.centre)) return false;
  return side === "over" ? overlap(box, other.inner) : overlap(widened(box, CLEARANCE), other.box);
}

/** The name on one line, and on two if it has a space, each with the width that it takes. */
function spellings({ name }) {
  const words = name.split(" ").slice(0, 12);
  const measure = (lines) => {
    const cut = lines.map((line) => clipped(line, WIDEST_NAME, boldFont));
    return { name: cut, width: largest(cut.map((line) => textWidth(line, boldFont))) + 2 };
  };
  const broken = steps(1, words.length - 1, 1).map((count) => {
    const first = words.slice(0, count).join(" ");
    return measure([first, name.slice(first.length + 1)]);
  });
  return [measure([name]), ...broken.sort((a, b) => a.width - b.width).slice(0, 1)];
}

function roomsInside({ place, inner }) {
  const box = { ...widened(inner, -1), bottom: inner.bottom - (place.fills.length ? GAUGE_HEIGHT : 1) };
  const fitting = spellings(place).filter(({ name, width }) => width <= widthOf(box) && name.length * LINE_HEIGHT <= heightOf(box));
  return fitting.map(({ name }) => ({ name, box, side: "inside" }));
}

function roomsBeside({ place, box, inner }, name, width) {
  const height = name.length * LINE_HEIGHT + 1;
  const { x, y } = middleOf(box);
  const [across, down] = [(widthOf(box) + width) / 2 + 3, (heightOf(box) + height) / 2 + 1];
  const slide = Math.max(0, (width - widthOf(box)) / 2);
  // A name that is only a little too large still reads best on its place.
  const isNearlyInside = !place.isGate && widthOf(inner) > 0.7 * width && heightOf(inner) > 0.8 * height;
  const offsets = [[0, down], [0, -down], [across, 0], [-across, 0], [slide, down], [slide, -down], [-slide, down], [-slide, -down]];
  return [
    ...(isNearlyInside ? [{ name, side: "over", box: around(middleOf(inner), width, height) }] : []),
    ...offsets.map(([right, lower]) => ({ name, side: "beside", box: around({ x: x + right, y: y + lower }, width, height) })),
  ];
}

/** A place's name and, unless a route needs the space, as much of who is there as its room holds. */
function caption({ room }, { closed, running, units }) {
  if (!room) return null;
  const { box, side, name } = room;
  const width = widthOf(box) - 2;
  const lines = name.map((line) => ({ kind: "name", line }));
  const left = () => (view.unit || width < 50 ? 0 : Math.floor(heightOf(box) / LINE_HEIGHT) - lines.length);
  const add = (kind, text, most) => lines.push(...wrapped(text, width, plainFont, Math.min(most, left())).map((line) => ({ kind, line })));
  if (closed) add("unit", "closed", 1);
  if (running.length > Math.max(1, left())) add("activity", activityCount(running.length), 1);
  else for (const activity of running) add("activity", activity.name, running.length > 1 ? 1 : 2);
  lines.push(...unitLines(units, width, left()).map((line) => ({ kind: "unit", line })));
  const { x, y } = middleOf(box);
  const top = y - (lines.length * LINE_HEIGHT) / 2;
  const texts = lines.map(({ kind, line }, index) => svg("text", { class: kind, x, y: top + (index + 0.8) * LINE_HEIGHT }, line));
  return svg("g", { class: `caption ${side} ${running.length ? "busy" : ""}` }, texts);
}

/** At most `most` lines of names to click, ending in a count of those that do not fit. */
function unitLines(present, room, most) {
  if (most < 1) return [];
  const lines = [];
  for (const unit of present) {
    const longer = [...(lines.at(-1) ?? []), unit];
    if (lines.length && textWidth(`${longer.map(({ name }) => name).join(", ")} +99`, plainFont) <= room) lines.at(-1).push(unit);
    else if (lines.length < most) lines.push([unit]);
    else break;
  }
  const hidden = present.length - lines.flat().length;
  return lines.map((line, index) => {
    const rest = hidden && index === lines.length - 1 ? ` +${hidden}` : "";
    const width = room - textWidth(rest, plainFont);
    const name = (unit) => svg("tspan", { click: () => show({ unit }) }, clipped(unit.name, width, plainFont));
    return [line.map((unit, position) => [position > 0 && ", ", name(unit)]), rest];
  });
}
