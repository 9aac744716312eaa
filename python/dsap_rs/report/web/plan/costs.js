// Where the cost arises, and how the search brought it down.
{
  const RESOURCES_RANKED = 10;
  const tickCount = Math.max(2, Math.floor(Math.min(44, byId("period-costs").clientWidth / 8) / Math.max(6, periodTick(lastPeriod).length + 2)));

  chart(byId("period-costs"), {
    description: "The cost of the moves into each period",
    series: [{ points: data.costByPeriod, shape: "columns" }],
    x: {
      from: 0.5,
      to: lastPeriod + 0.5,
      title: hasLabels ? "" : "period",
      ticks: steps(1, lastPeriod, Math.ceil(lastPeriod / tickCount)),
      tick: periodTick,
    },
    pointTitle: ([period, cost]) => `${periodName(period)}: ${amount(cost)}`,
  });

  if (data.costByKind.length) ranking(byId("kind-costs"), data.costByKind);

  const dearestFirst = data.costByResource.filter(([, cost]) => cost > 0).sort((a, b) => b[1] - a[1]);
  if (dearestFirst.length) ranking(byId("resource-costs"), dearestFirst.slice(0, RESOURCES_RANKED));
  else setChildren(byId("resource-costs"), html("p", { class: "muted" }, "No move costs anything."));

  if (data.search?.history.length) {
    const { history, runtime, bound } = data.search;
    const [[, first], [lastFound, best]] = [history[0], history.at(-1)];
    const end = Math.max(runtime, lastFound, 0.001);
    const series = [{ points: [...history, [end, best]], shape: "steps", name: amount(best) }];
    if (bound !== null) series.unshift({ points: [[0, bound], [end, bound]], kind: "limit", name: `bound ${amount(bound)}` });
    chart(byId("convergence"), {
      description: `The best cost went from ${amount(first)} to ${amount(best)} in ${amount(lastFound)} seconds`,
      series,
      floor: Math.max(0, bound ?? best),
      x: { from: 0, to: end, title: "seconds" },
    });
  }
}
