// One location on the map: its marker, and as much text under it as its room holds.

const [roomWidth, roomHeight] = data.map.room;
const markerRadius = Math.min(14, roomHeight / 4.4, roomWidth / 4.2);
const fontSize = Math.min(11.5, roomHeight / 5);
const lineHeight = 1.13 * fontSize;
const textRoom = roomWidth - 4;
// Some of the room stays empty, for the arrows.
const lineCount = fontSize < 6 ? 0 : Math.max(1, Math.floor((0.85 * roomHeight - 2 * markerRadius) / lineHeight));
// A crowded map has names only, and leaves the rest to the panel and the tooltips.
const isRoomy = lineCount >= 3;
const [plainFont, boldFont] = [`400 ${fontSize}px`, `600 ${fontSize}px`];

const centres = new Map(
  places.map((place, index) => {
    const [x, y] = data.map.points[index];
    return [place, { x, y: y - roomHeight / 2 + markerRadius + 2 }];
  }),
);

function located(place, attributes, ...children) {
  const { x, y } = centres.get(place);
  return svg("g", { ...attributes, transform: `translate(${x} ${y})` }, children);
}

/** A square for a workspace, or a ring that closes as a depot fills. */
function marker({ place, closed, activity, units }, period) {
  const r = markerRadius;
  const state = closed ? "closed" : activity ? "busy" : "free";
  const share = fillOf(place, period) / (place.capacity ?? place.peak) || 0;
  const ring = { r: 0.88 * r, "stroke-width": 0.3 * r };
  const shapes = place.isDepot
    ? [
        svg("circle", { ...ring, class: "ring" }),
        svg("circle", { ...ring, class: "share", pathLength: 1, "stroke-dasharray": `${share} 2`, transform: "rotate(-90)" }),
      ]
    : svg("rect", { x: -0.9 * r, y: -0.9 * r, width: 1.8 * r, height: 1.8 * r, rx: r / 4 });
  const what = closed ? "closed" : place.isDepot ? `holds ${fillName(place, fillOf(place, period))}` : (activity?.name ?? "free");
  return located(
    place,
    { class: `marker ${state}` },
    svg("title", {}, [`${place.name}: ${what}`, ...units.map((unit) => unit.name)].join("\n")),
    shapes,
    units.length > 0 && svg("text", { y: 0.32 * r, "font-size": 0.9 * r }, units.length),
  );
}

/** The location's name and, unless a route needs the space, who is there; and the text's `box`. */
function caption({ place, closed, activity, units }) {
  const plain = (kind, text, font, most) => wrapped(text, textRoom, font, most).map((line) => ({ kind, line }));
  const lines = plain("name", place.name, boldFont, Math.min(lineCount, isRoomy ? 2 : 1));
  if (isRoomy && !view.unit) {
    const left = () => lineCount - lines.length;
    if (closed) lines.push(...plain("unit", "closed", plainFont, 1));
    if (activity) lines.push(...plain("activity", activity.name, plainFont, Math.min(2, left())));
    lines.push(...unitLines(units, left()).map((line) => ({ kind: "unit", line })));
  }
  const baseline = (index) => markerRadius + (index + 1) * lineHeight;
  const texts = lines.map(({ kind, line }, index) => svg("text", { class: kind, y: baseline(index) }, line));
  const widths = texts.map((text, index) => textWidth(text.textContent, lines[index].kind === "name" ? boldFont : plainFont));
  return {
    shape: located(place, { class: "caption", "font-size": fontSize }, texts),
    box: { halfWidth: largest(widths) / 2 + 3, bottom: baseline(lines.length - 1) + 0.4 * lineHeight },
  };
}

/** At most `most` lines of names to click, ending in a count of those that do not fit. */
function unitLines(present, most) {
  if (most < 1) return [];
  const lines = [];
  for (const unit of present) {
    const longer = [...(lines.at(-1) ?? []), unit];
    if (lines.length && textWidth(`${longer.map(({ name }) => name).join(", ")} +99`, plainFont) <= textRoom) lines.at(-1).push(unit);
    else if (lines.length < most) lines.push([unit]);
    else break;
  }
  const hidden = present.length - lines.flat().length;
  return lines.map((line, index) => {
    const rest = hidden && index === lines.length - 1 ? ` +${hidden}` : "";
    const width = textRoom - textWidth(rest, plainFont);
    const name = (unit) =>
      svg("tspan", { click: () => show({ unit }) }, clipped(unit.name, width, plainFont));
    return [line.map((unit, position) => [position > 0 && ", ", name(unit)]), rest];
  });
}
