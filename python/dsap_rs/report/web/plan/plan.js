// The page's data as linked objects, and look-ups by period. Ranges include both ends.

const lastPeriod = data.periods.count;
const hasLabels = data.periods.labels.length > 0;
const periodName = (period) => data.periods.labels[period - 1] ?? `Period ${period}`;
const periodTick = (period) => data.periods.ticks[period - 1] ?? String(period);

function spanName({ start, end }) {
  if (start === end) return hasLabels ? periodTick(start) : `period ${start}`;
  return `${hasLabels ? "" : "periods "}${periodTick(start)} to ${periodTick(end)}`;
}

const places = data.places.map((place) => ({
  ...place,
  closed: place.closed.map(([start, end]) => ({ start, end: Math.min(end, lastPeriod) })).filter((span) => span.start <= span.end),
  // Fill is given only where room matters: with a capacity, or where idle units are stored.
  hasFill: place.fill !== null,
  fill: (place.fill ?? []).map(([start, end, size]) => ({ start, end, size })),
  peak: largest((place.fill ?? []).map(([, , size]) => size)),
  // Lists of activities that do not overlap, so there are as many as ever run here at once.
  lanes: [],
}));

// They come in order of their start, so taking the first free lane needs the fewest lanes.
const activities = data.activities.map(([name, index, start, end, needs, placeCost]) => {
  const place = places[index];
  const free = place.lanes.findIndex((lane) => lane.at(-1).end < start);
  const activity = { name, place, start, end, needs, placeCost, lane: free < 0 ? place.lanes.length : free };
  (place.lanes[activity.lane] ??= []).push(activity);
  return activity;
});

// A stay without an activity is idle.
const units = data.units.map(([name, resource, stays]) => ({
  name,
  resource,
  stays: stays.map(([place, start, end, activity]) => ({ place: places[place], start, end, activity: activities[activity] })),
  moves: [],
}));

const moves = data.moves.map(([period, unit, from, to, distance, cost]) => {
  const move = { period, unit: units[unit], from: places[from], to: places[to], distance, cost };
  move.unit.moves.push(move);
  return move;
});
const movesByPeriod = grouped(moves, (move) => move.period);

const movesInto = (period) => movesByPeriod.get(period) ?? [];
const costOf = (someMoves) => amount(sum(someMoves.map((move) => move.cost)));
const isClosed = (place, period) => place.closed.some(({ start, end }) => start <= period && period <= end);
const fillOf = (place, period) => spanAt(place.fill, period)?.size ?? 0;
const runningIn = (place, period) => place.lanes.flatMap((lane) => spanAt(lane, period) ?? []);
const activityCount = (count) => counted(count, "activity", "activities");
const idleName = (place) => (place.storesIdle ? "stored" : "waiting");

/** `3 of 8`, or `3` for a place without a capacity. */
function fillName(place, size) {
  return amount(size) + (place.capacity === null ? "" : ` of ${amount(place.capacity)}`);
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
  const lists = [activities, ...units.map((unit) => unit.stays), ...places.map((place) => place.closed)];
  let next = lastPeriod;
  for (const spans of lists) {
    for (const { start, end } of spans) {
      if (end >= period) next = Math.min(next, start > period ? start : end + 1);
    }
  }
  return next;
}
