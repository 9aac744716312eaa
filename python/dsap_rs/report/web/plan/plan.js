// The page's data as linked objects, and look-ups by period. Ranges include both ends.

// Units may leave for their destination in the period after the horizon.
const { count: horizon, last: lastPeriod } = data.periods;
const hasLabels = data.periods.labels.length > 0;
const periodTick = (period) => (period > horizon ? "after" : (data.periods.ticks[period - 1] ?? String(period)));

function periodName(period) {
  if (period > horizon) return `After ${data.periods.labels.at(-1) ?? `period ${horizon}`}`;
  return data.periods.labels[period - 1] ?? `Period ${period}`;
}

function spanName({ start, end }) {
  if (start > horizon) return "after the end";
  if (start === end) return hasLabels ? periodTick(start) : `period ${start}`;
  return `${hasLabels ? "" : "periods "}${periodTick(start)} to ${periodTick(end)}`;
}

const places = data.places.map((place, index) => ({
  ...place,
  isGate: !place.hostsWork && !place.storesIdle,
  shape: data.map.shapes[index],
  closed: place.closed.map(([start, end]) => ({ start, end: Math.min(end, horizon) })).filter((span) => span.start <= span.end),
  fills: [],
  // Lists of activities that do not overlap, so there are as many as ever run here at once.
  lanes: [],
}));

// A zone has a letter too, so that nothing rests on its colour.
const ZONE_COLOURS = ["#7a3fa0", "#0b7a6b", "#8a6a00", "#a8327a", "#4d7317", "#3d4fb5"];
const zones = data.zones.map(([name, members, per], index) => ({
  name,
  per,
  places: members.map((member) => places[member]),
  letter: String.fromCharCode(65 + (index % 26)) + (Math.floor(index / 26) || ""),
  colour: ZONE_COLOURS[index % ZONE_COLOURS.length],
  fills: [],
}));

// How much of one measure a zone or a place holds over time. A depot's size may have no `limit`.
for (const [isZone, index, field, measure, limit, amounts] of data.fills) {
  const holder = (isZone ? zones : places)[index];
  const spans = amounts.map(([start, end, value]) => ({ start, end, value }));
  holder.fills.push({ holder, field, measure, limit, spans, peak: largest(spans.map(({ value }) => value)) });
}

const separations = data.separations.map(([one, other, distance]) => ({ between: [one, other], distance }));

// They come in order of their start, so taking the first free lane needs the fewest lanes.
const activities = data.activities.map(([name, index, start, end, needs, placeCost, tags]) => {
  const place = places[index];
  const free = place.lanes.findIndex((lane) => lane.at(-1).end < start);
  const activity = { name, place, start, end, needs, placeCost, tags, lane: free < 0 ? place.lanes.length : free };
  (place.lanes[activity.lane] ??= []).push(activity);
  return activity;
});

// A stay without an activity is idle.
const units = data.units.map(([name, resource, tags, stays]) => ({
  name,
  resource,
  tags,
  stays: stays.map(([place, start, end, activity]) => ({ place: places[place], start, end, activity: activities[activity] })),
  moves: [],
  pins: [],
}));
for (const [unit, start, end] of data.pins) units[unit].pins.push({ start, end });

const moves = data.moves.map(([period, unit, from, to, distance, cost]) => {
  const move = { period, unit: units[unit], from: places[from], to: places[to], distance, cost };
  move.unit.moves.push(move);
  return move;
});
const movesByPeriod = grouped(moves, (move) => move.period);

const movesInto = (period) => movesByPeriod.get(period) ?? [];
const costOf = (someMoves) => amount(sum(someMoves.map((move) => move.cost)));
const isClosed = (place, period) => place.closed.some(({ start, end }) => start <= period && period <= end);
const isPinned = (unit, period) => unit.pins.some(({ start, end }) => start <= period && period <= end);
const amountIn = (fill, period) => spanAt(fill.spans, period)?.value ?? 0;
const shareOf = (fill, period) => amountIn(fill, period) / (fill.limit ?? fill.peak) || 0;
const isAtLimit = (fill, value) => value > 0 && value >= (fill.limit ?? Infinity);
const readings = (holder, period) => holder.fills.map((fill) => reading(fill, amountIn(fill, period)));
const runningIn = (place, period) => place.lanes.flatMap((lane) => spanAt(lane, period) ?? []);
const activityCount = (count) => counted(count, "activity", "activities");
const idleName = (place) => (place.storesIdle ? "stored" : "waiting");

/** `3 of 8`, or `3` without a limit. */
const outOf = (fill, value) => amount(value) + (fill.limit === null ? "" : ` of ${amount(fill.limit)}`);

/** `holds 3 of 8`, `weight 30 of 40` or `moves 5 of 6 in 2 periods`. */
function reading(fill, value) {
  const block = fill.field === "max_moves" && fill.holder.per > 1 ? ` in ${counted(fill.holder.per, "period")}` : "";
  return `${fill.field === "capacity" ? "holds" : fill.measure} ${outOf(fill, value)}${block}`;
}

/** A map from each key to its items, in their order. */
function grouped(items, keyOf) {
  const lists = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key).push(item);
  }
  return lists;
}

/** The one of `spans`, which are in order and apart, that holds `period`. */
function spanAt(spans, period) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].end < period) low = middle + 1;
    else high = middle;
  }
  return spans[low]?.start <= period ? spans[low] : undefined;
}

/** For each place in order: `{place, closed, running, units}` in `period`. */
function occupancy(period) {
  const present = new Map(places.map((place) => [place, []]));
  for (const unit of units) present.get(spanAt(unit.stays, period)?.place)?.push(unit);
  return places.map((place) => ({
    place,
    closed: isClosed(place, period),
    running: runningIn(place, period),
    units: present.get(place),
  }));
}

/** The first period in which the most activities share a place, or 1 if none ever do. */
function mostSharedPeriod() {
  const lane = largest(activities.map((activity) => activity.lane));
  return lane ? activities.find((activity) => activity.lane === lane).start : 1;
}

/** The first period after `period` in which anything changes, or else the last one. */
function nextChange(period) {
  const lists = [activities, ...units.map((unit) => unit.stays), ...places.map((place) => place.closed), ...units.map((unit) => unit.pins)];
  let next = lastPeriod;
  for (const spans of lists) {
    for (const { start, end } of spans) {
      if (end >= period) next = Math.min(next, start > period ? start : end + 1);
    }
  }
  return next;
}
