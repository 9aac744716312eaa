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

  function fillRow(fill) {
    const { holder, field, measure, limit, peak } = fill;
    const steps = fill.spans.map((span) => ({ ...upTo(span), value: span.value, full: isAtLimit(fill, span.value) }));
    const title = (period) => {
      const present = units.filter((unit) => spanAt(unit.stays, period)?.place === holder);
      const names = holder.lanes ? [...runningIn(holder, period), ...present].map(({ name }) => name) : [];
      return [`${periodName(period)}: ${reading(fill, amountIn(fill, period))}`, ...names].join("\n");
    };
    return {
      label: holder.letter ? `${holder.letter} · ${holder.name}` : holder.name,
      note: `${field === "capacity" ? "peak" : `${measure}: peak`} ${outOf(fill, peak)}`,
      lanes: holder.letter && zones.length <= 4 ? 1.5 : undefined,
      bars: holder.closed && closures(holder),
      profile: { top: limit || peak, steps, title },
    };
  }

  /** `shown` has the place or zone of each row. */
  function draw(id, shown, rows) {
    if (!rows.length) return;
    const onPick = (period) => showOnMap({ period });
    const drawn = timeline(byId(id), { from: 1, to: lastPeriod + 1, rows, tick: periodTick, onPick, labelWidth });
    const staysIn = (index) => (view.unit?.stays ?? []).filter((stay) => stay.place === shown[index]);
    const markOf = (stay, index) => ({ ...upTo(stay), lane: rows[index].lanes ? stay.activity?.lane : undefined });
    watch(["period"], () => drawn.setCursor(view.period, view.period + 1));
    watch(["unit"], () => drawn.setMarks((index) => staysIn(index).map((stay) => markOf(stay, index))));
  }

  const workspaces = places.filter((place) => place.hostsWork);
  const zoneFills = zones.flatMap(({ fills }) => fills);
  const isUsed = ({ fills }) => fills.some(({ peak }) => peak > 0);
  const placeFills = places.filter(isUsed).flatMap(({ fills }) => fills);
  const unused = places.filter((place) => place.fills.length && !isUsed(place)).map(({ name }) => name);
  if (unused.length) byId("unused").textContent = `No room is ever taken in: ${unused.join(", ")}.`;
  const [zoneRows, placeRows] = [zoneFills.map(fillRow), placeFills.map(fillRow)];
  // One width for all, so that their times line up. A dense row has its note beside its label.
  const lengths = [
    ...workspaces.map(({ name }) => name.length),
    ...[zoneRows, placeRows].flatMap((rows) =>
      rows.map(({ label, note }) => (rows.length > ROOMY_ROWS ? label.length + 0.8 * note.length : Math.max(label.length, 0.8 * note.length))),
    ),
  ];
  const labelWidth = Math.max(140, Math.min(6.5 * largest(lengths) + 16, 260));
  draw("workspace-timeline", workspaces, workspaces.map(workspaceRow));
  draw("zone-timeline", zoneFills.map(({ holder }) => holder), zoneRows);
  draw("fill-timeline", placeFills.map(({ holder }) => holder), placeRows);
}
