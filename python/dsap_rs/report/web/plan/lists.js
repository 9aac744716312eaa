// The lists of moves and of activities.
{
  const tickBox = () => html("input", { type: "checkbox", autocomplete: "off", change: narrowMoves });
  const [onlyNow, onlyFollowed] = [tickBox(), tickBox()];
  const [nowName, followedName] = [html("span", {}), html("span", {})];
  const followedLabel = html("label", {}, onlyFollowed, followedName);
  const when = (period) => (hasLabels ? periodName(period) : String(period));

  const moveList = table(byId("move-list"), {
    items: moves,
    noun: "move",
    columns: [
      { title: hasLabels ? "When" : "Period", text: (move) => when(move.period), onPick: ({ period }) => showOnMap({ period, unit: null }) },
      { title: "Resource", text: (move) => move.unit.name, onPick: ({ period, unit }) => showOnMap({ period, unit }) },
      { title: "From", text: (move) => move.from.name },
      { title: "To", text: (move) => move.to.name },
      { title: "For", text: (move) => spanAt(move.to.activities, move.period)?.name ?? "storage" },
      { title: "Distance", text: (move) => amount(move.distance), numeric: true },
      { title: "Cost", text: (move) => amount(move.cost), numeric: true },
    ],
    controls: [html("label", {}, onlyNow, nowName), followedLabel],
    total: (matches) => `cost ${costOf(matches)}`,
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
    ],
  });
}
