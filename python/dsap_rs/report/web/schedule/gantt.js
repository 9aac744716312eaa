// The bars and the load of the chosen chart on one time axis, and the timetable.

const { charts, timetable } = data;
// All charts share the axis, so that switching between them shows what moves.
const lastEnd = largest(charts.flatMap(({ rows }) => rows.flatMap(({ bars }) => bars.map(({ end }) => end))));
// A distant deadline would squeeze the bars to nothing.
const isInSight = (deadline) => deadline !== null && deadline <= 2 * lastEnd;
const horizon = Math.max(1, lastEnd, ...charts.map(({ deadline }) => (isInSight(deadline) ? deadline : 0)));
const labelLength = largest([...charts[0].rows, ...charts[0].profiles].map(({ label, note }) => label.length + note.length / 2));
const axis = {
  from: 0,
  to: horizon + Math.ceil(horizon / 100),
  tick: amount,
  labelWidth: Math.max(90, Math.min(7 * labelLength + 16, 260)),
};

function barRow({ label, note, bars }) {
  const styled = (bar) => ({
    ...bar,
    kind: bar.start === bar.end ? `${bar.style} instant` : bar.style,
    // Steps of the golden angle keep the hues apart, however many there are.
    hue: bar.tint === null ? null : (210 + 137.5 * bar.tint) % 360,
  });
  return { label, note: note || null, bars: bars.map(styled) };
}

function profileRow({ label, note, capacity, steps }) {
  const levels = steps.map(([start, end, value]) => ({ start, end, value, full: value >= capacity }));
  const inUse = (time) => levels.find(({ start, end }) => start <= time && time < end)?.value ?? 0;
  const title = (time) => `${label}, ${amount(time)} to ${amount(time + 1)}: ${amount(inUse(time))} of ${amount(capacity)} in use`;
  return { label, note: note || null, profile: { top: capacity || 1, steps: levels, title } };
}

function draw({ rows, profiles, deadline }) {
  const parts = [["bars", rows.map(barRow)], ["profiles", profiles.map(profileRow)]];
  for (const [id, shown] of parts.filter(([, shown]) => shown.length)) {
    const drawn = timeline(byId(id), { ...axis, rows: shown });
    if (isInSight(deadline)) drawn.setCursor(deadline, axis.to);
  }
}

draw(charts[0]);
byId("choice")?.addEventListener("change", (event) => draw(charts[event.target.selectedIndex]));

table(byId("list"), {
  items: timetable.rows,
  noun: "row",
  columns: timetable.header.map((title, index) => ({
    title,
    numeric: timetable.rows.some((row) => typeof row[index] === "number"),
    text: (row) => (typeof row[index] === "number" ? amount(row[index]) : (row[index] ?? "")),
  })),
});
