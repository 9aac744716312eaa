// The bar with the play button, the slider and the choice of a resource to follow.
{
  const MILLISECONDS_A_STEP = 900;
  const [play, slider, follow] = ["play", "slider", "follow"].map(byId);
  let timer = null;

  function pause() {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  }

  function start() {
    if (view.period === lastPeriod) show({ period: 1 });
    play.textContent = "Pause";
    timer = setInterval(() => {
      show({ period: nextChange(view.period) });
      if (view.period === lastPeriod) pause();
    }, MILLISECONDS_A_STEP);
  }

  function goTo(period) {
    pause();
    show({ period: Math.max(1, Math.min(lastPeriod, period)) });
  }

  slider.max = lastPeriod;
  // A steady width keeps the slider from shifting under the pointer.
  const longestName = largest([periodName(lastPeriod), ...data.periods.labels].map((name) => name.length));
  byId("now").style.width = `${Math.min(longestName + 1, 28)}ch`;
  setChildren(
    follow,
    html("option", {}, "Follow a resource…"),
    units.map((unit) => html("option", {}, unit.name)),
  );

  play.addEventListener("click", () => (timer === null ? start() : pause()));
  byId("earlier").addEventListener("click", () => goTo(view.period - 1));
  byId("later").addEventListener("click", () => goTo(view.period + 1));
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  follow.addEventListener("change", () => show({ unit: units[follow.selectedIndex - 1] ?? null }));
  addEventListener("keydown", (event) => {
    // In a search box, Escape clears the text.
    if (event.key === "Escape" && event.target.type !== "search") show({ unit: null, zone: null });
  });

  watch(["period"], () => {
    slider.value = view.period;
    slider.setAttribute("aria-valuetext", periodName(view.period));
    byId("now").textContent = periodName(view.period);
  });
  watch(["unit"], () => (follow.selectedIndex = units.indexOf(view.unit) + 1));
}
