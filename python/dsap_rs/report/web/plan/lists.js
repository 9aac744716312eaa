// The lists of moves, activities and flows.
{
  const tickBox = () => html("input", { type: "checkbox", autocomplete: "off", change: narrowMoves });
  const [onlyNow, onlyFollowed] = [tickBox(), tickBox()];
  const [nowName, followedName] = [html("span", {}), html("span", {})];
  const followedLabel = html("label", {}, onlyFollowed, followedName);
  const when = (period) => (hasLabels || period > horizon ? periodName(period) : String(period));
  const purpose = (stay) => (stay ? (stay.activity?.name ?? "storage") : "leaving");
  // On paper, a list too long for a few pages starts at the period shown.
  const onPaper = (most, isPast) => (matches) => (matches.length > most ? matches.filter((item) => !isPast(item)).slice(0, most) : matches);

  const moveList = table(byId("move-list"), {
    items: moves,
    noun: "move",
    columns: [
      { title: hasLabels ? "When" : "Period", text: (move) => when(move.period), onPick: ({ period }) => showOnMap({ period, unit: null }) },
      { title: "Resource", text: (move) => move.unit.name, onPick: ({ period, unit }) => showOnMap({ period, unit }) },
      { title: "From", text: (move) => move.from.name },
      { title: "To", text: (move) => move.to.name },
      { title: "For", text: (move) => purpose(spanAt(move.unit.stays, move.period)) },
      { title: "Distance", text: (move) => amount(move.distance), numeric: true },
      { title: "Cost", text: (move) => amount(move.cost), numeric: true },
    ],
    controls: [html("label", {}, onlyNow, nowName), followedLabel],
    total: (matches) => `cost ${costOf(matches)}`,
    printed: onPaper(200, (move) => move.period < view.period),
  });

  function narrowMoves() {
    const period = onlyNow.checked && view.period;
    const unit = onlyFollowed.checked && view.unit;
    moveList.narrow((move) => (!period || move.period === period) && (!unit || move.unit === unit));
  }

  watch(["period"], () => {
    nowName.textContent = `Only ${periodName(view.period)}`;
    if (onlyNow.checked) narrowMoves();
  });
  watch(["unit"], () => {
    followedLabel.hidden = !view.unit;
    followedName.textContent = view.unit && `Only ${view.unit.name}`;
    if (onlyFollowed.checked) narrowMoves();
  });

  table(byId("activity-list"), {
    items: activities,
    noun: "activity",
    plural: "activities",
    columns: [
      { title: "Activity", text: (job) => job.name, onPick: (job) => showOnMap({ period: job.start, unit: null }) },
      { title: "Workspace", text: (job) => job.place.name },
      { title: hasLabels ? "Starts" : "First period", text: (job) => when(job.start) },
      { title: hasLabels ? "Runs through" : "Last period", text: (job) => when(job.end) },
      { title: "Resources", text: (job) => job.needs },
      activities.some((job) => job.placeCost) && { title: "Place cost", text: (job) => amount(job.placeCost), numeric: true },
    ].filter(Boolean),
    printed: onPaper(100, (job) => job.end < view.period),
  });

  const placeOf = new Map(activities.map((job) => [job.name, job.place.name]));
  const end = (title, at) => ({ title, text: (flow) => `${flow[at]} (${placeOf.get(flow[at])})` });
  const figure = (title, at) => ({ title, text: (flow) => amount(flow[at]), numeric: true });
  table(byId("flow-list"), {
    items: data.flows.toSorted((a, b) => b.at(-1) - a.at(-1)),
    noun: "flow",
    columns: [end("From", 0), end("To", 1), figure("Amount", 2), figure("Distance", 3), figure("Cost", 4)],
    total: (matches) => `cost ${amount(sum(matches.map((flow) => flow.at(-1))))}`,
    printed: () => [],
  });
}
