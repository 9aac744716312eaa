// The timelines of activities and of fill, kept in step with the map.
{
  const upTo = ({ start, end }) => ({ start, end: end + 1 });
  const closures = (place) =>
    place.closed.map((span) => ({ ...upTo(span), kind: "closed", text: "closed", title: `Closed, ${spanName(span)}` }));

  function workspaceRow(place) {
    const lanes = Math.max(1, place.lanes.length);
    const bars = place.lanes.flat().map((activity) => ({
      ...upTo(activity),
      lane: activity.lane,
      text: activity.name,
      title: [activity.name, spanName(activity), activity.needs].join("\n"),
    }));
    return { label: place.name, note: lanes > 1 && `up to ${lanes} at once`, lanes, bars: [...closures(place), ...bars] };
  }

  function fillRow(place) {
    const steps = place.fill.map((span) => ({ ...upTo(span), value: span.size, full: span.size >= (place.capacity ?? Infinity) }));
    const title = (period) => {
      const present = units.filter((unit) => spanAt(unit.stays, period)?.place === place);
      const names = [...runningIn(place, period), ...present].map(({ name }) => name);
      return [`${periodName(period)}: holds ${fillName(place, fillOf(place, period))}`, ...names].join("\n");
    };
    return {
      label: place.name,
      note: `peak ${fillName(place, place.peak)}`,
      bars: closures(place),
      profile: { top: place.capacity || place.peak, steps, title },
    };
  }

  function draw(host, shown, row) {
    const onPick = (period) => showOnMap({ period });
    const drawn = timeline(host, { from: 1, to: lastPeriod + 1, rows: shown.map(row), tick: periodTick, onPick });
    const staysIn = (index) => (view.unit?.stays ?? []).filter((stay) => stay.place === shown[index]);
    const markOf = (stay) => ({ ...upTo(stay), lane: row === workspaceRow ? stay.activity?.lane : undefined });
    watch(["period"], () => drawn.setCursor(view.period, view.period + 1));
    watch(["unit"], () => drawn.setMarks((index) => staysIn(index).map(markOf)));
  }

  const filling = places.filter((place) => place.hasFill);
  draw(byId("workspace-timeline"), places.filter((place) => place.hostsWork), workspaceRow);
  if (filling.length) draw(byId("fill-timeline"), filling, fillRow);
}
