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
  isDepot: place.kind === "depot",
  closed: place.closed.map(([start, end]) => ({ start, end: Math.min(end, lastPeriod) })).filter((span) => span.start <= span.end),
  fill: place.fill.map(([start, end, size]) => ({ start, end, size })),
  peak: largest(place.fill.map(([, , size]) => size)),
  activities: [],
}));

const activities = data.activities.map(([name, place, start, end, needs]) => {
  const activity = { name, place: places[place], start, end, needs };
  activity.place.activities.push(activity);
  return activity;
});

const units = data.units.map(([name, stays]) => ({
  name,
  stays: stays.map(([place, start, end]) => ({ place: places[place], start, end })),
  moves: [],
}));

const movesByPeriod = new Map();
const moves = data.moves.map(([period, unit, from, to, distance, cost]) => {
  const move = { period, unit: units[unit], from: places[from], to: places[to], distance, cost };
  move.unit.moves.push(move);
  if (!movesByPeriod.has(period)) movesByPeriod.set(period, []);
  movesByPeriod.get(period).push(move);
  return move;
});

const movesInto = (period) => movesByPeriod.get(period) ?? [];
const costOf = (someMoves) => amount(sum(someMoves.map((move) => move.cost)));
const isClosed = (place, period) => place.closed.some(({ start, end }) => start <= period && period <= end);
const fillOf = (depot, period) => spanAt(depot.fill, period)?.size ?? 0;

/** `3 of 8`, or `3` for a depot without a capacity. */
function fillName(depot, size) {
  return amount(size) + (depot.capacity === null ? "" : ` of ${amount(depot.capacity)}`);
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

/** For each place in order: `{place, closed, activity, units}` in `period`. */
function occupancy(period) {
  const present = new Map(places.map((place) => [place, []]));
  for (const unit of units) present.get(spanAt(unit.stays, period)?.place)?.push(unit);
  return places.map((place) => ({
    place,
    closed: isClosed(place, period),
    activity: spanAt(place.activities, period),
    units: present.get(place),
  }));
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
