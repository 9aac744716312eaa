// The timelines of workspaces and of depots, kept in step with the map.
{
  const upTo = ({ start, end }) => ({ start, end: end + 1 });
  const closures = (place) =>
    place.closed.map((span) => ({ ...upTo(span), kind: "closed", text: "closed", title: `Closed, ${spanName(span)}` }));

  function workspaceRow(place) {
    const bars = place.activities.map((activity) => ({
      ...upTo(activity),
      text: activity.name,
      title: [activity.name, spanName(activity), activity.needs].join("\n"),
    }));
    return { label: place.name, bars: [...closures(place), ...bars] };
  }

  function depotRow(place) {
    const steps = place.fill.map((span) => ({ ...upTo(span), value: span.size, full: span.size >= (place.capacity ?? Infinity) }));
    const title = (period) => {
      const names = units.filter((unit) => spanAt(unit.stays, period)?.place === place).map((unit) => unit.name);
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
    watch(["period"], () => drawn.setCursor(view.period, view.period + 1));
    watch(["unit"], () => drawn.setMarks((index) => staysIn(index).map(upTo)));
  }

  const depots = places.filter((place) => place.isDepot);
  draw(byId("workspace-timeline"), places.filter((place) => !place.isDepot), workspaceRow);
  if (depots.length) draw(byId("depot-timeline"), depots, depotRow);
}
