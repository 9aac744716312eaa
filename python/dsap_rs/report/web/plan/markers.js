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

/** A square where work can happen, with a gauge if room matters there; else a ring that fills. */
function marker({ place, closed, running, units }, period) {
  const r = markerRadius;
  const state = closed ? "closed" : running.length ? "busy" : "free";
  const share = fillOf(place, period) / (place.capacity ?? place.peak) || 0;
  const ring = { r: 0.88 * r, "stroke-width": 0.3 * r };
  const square = (shift) => svg("rect", { x: -0.9 * r - shift, y: -0.9 * r - shift, width: 1.8 * r, height: 1.8 * r, rx: r / 4 });
  const gauge = (kind, part) => svg("path", { class: kind, d: `M${1.22 * r} ${0.9 * r}v${-1.8 * r * part}`, "stroke-width": 0.3 * r });
  // Several activities make a stack of squares.
  const stack = running.slice(0, 3).map((_, depth) => square(0.2 * r * depth)).reverse();
  const shapes = place.hostsWork
    ? [stack.length ? stack : square(0), place.hasFill && [gauge("ring", 1), gauge("share", share)]]
    : [
        svg("circle", { ...ring, class: "ring" }),
        svg("circle", { ...ring, class: "share", pathLength: 1, "stroke-dasharray": `${share} 2`, transform: "rotate(-90)" }),
      ];
  const work = place.hostsWork && (running.map(({ name }) => name).join(", ") || "free");
  const fill = place.hasFill && `holds ${fillName(place, fillOf(place, period))}`;
  const what = closed ? "closed" : [work, fill].filter(Boolean).join("; ");
  return located(
    place,
    { class: `marker ${state}`, click: () => showInPanel(place) },
    svg("title", {}, [`${place.name}: ${what}`, ...units.map((unit) => unit.name)].join("\n")),
    shapes,
    units.length > 0 && svg("text", { y: 0.32 * r, "font-size": (units.length > 99 ? 0.7 : 0.9) * r }, units.length),
  );
}

/** The location's name and, unless a route needs the space, who is there; and the text's `box`. */
function caption({ place, closed, running, units }) {
  const plain = (kind, text, font, most) => wrapped(text, textRoom, font, most).map((line) => ({ kind, line }));
  const lines = plain("name", place.name, boldFont, Math.min(lineCount, isRoomy ? 2 : 1));
  const left = () => lineCount - lines.length;
  const isShared = running.length > 1 && !view.unit;
  const listsAll = isRoomy && running.length <= left();
  if (isShared && !listsAll) lines.push(...plain("activity", activityCount(running.length), plainFont, Math.min(1, left())));
  if (isRoomy && !view.unit) {
    if (closed) lines.push(...plain("unit", "closed", plainFont, 1));
    for (const { name } of listsAll ? running : []) lines.push(...plain("activity", name, plainFont, Math.min(isShared ? 1 : 2, left())));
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
