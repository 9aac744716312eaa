// Rows of bars, or of levels over time, along one time axis.

// The most rows that fit a laptop's window or a printed page, at full height and when dense.
const ROOMY_ROWS = 20;
const ROWS_AN_AXIS = 32;

/**
 * Draw a timeline into `host`. Time runs from `from` to `to`, and an `end` is exclusive.
 *
 * A row is `{label, note, lanes, bars, profile}`, all but the label optional:
 *   lanes:   how many bars high the row is
 *   bars:    `[{start, end, text, title, kind, hue, lane}]`, where `kind` is a CSS class and `hue` in
 *            degrees; a bar without a `lane` (from 0) takes the row's whole height
 *   profile: `{top, steps: [{start, end, value, full}], title(time)}`; `full` steps are darker
 * `tick(time)` names a time on the axis, and `onPick(time)` hears of clicks. `labelWidth`, in
 * pixels, lines up several timelines.
 */
function timeline(host, { from, to, rows, tick, onPick, labelWidth }) {
  const share = (length) => `${(100 * length) / (to - from)}%`;
  const placed = (start, end) => `left:${share(start - from)};width:${share(end - start)}`;
  const inLane = (lane) => (lane === undefined ? "" : `;--lane:${lane};--span:1`);
  const height = sum(rows.map(({ lanes = 1 }) => lanes));
  const cursor = html("div", { class: "cursor screen-only", hidden: "" });
  const overlay = html("div", { class: "overlay" }, cursor);
  const marks = rows.map(() => html("div", {}));

  function timeAt(event) {
    const { left, width } = overlay.getBoundingClientRect();
    const time = Math.floor(from + ((event.clientX - left) / width) * (to - from));
    return Math.max(from, Math.min(to - 1, time));
  }

  function axis() {
    const longest = Math.max(tick(from).length, tick(to - 1).length, 3);
    const step = Math.ceil((to - from) / Math.max(2, Math.floor(100 / (longest + 1))));
    const ticks = steps(from, to - 1, step > 7 ? roundStep(step) : step).map((time, index, all) =>
      html("span", { style: placed(time, all[index + 1] ?? to) }, tick(time)),
    );
    return html("div", { class: "row axis" }, html("div", {}), html("div", { class: "track" }, ticks));
  }

  function bar({ start, end, text, title, kind = "", hue = null, lane }) {
    const tint = hue === null ? "" : `;--blue:hsl(${hue} 55% 40%);--blue-pale:hsl(${hue} 65% 85%)`;
    return html("div", { class: `bar ${kind}`, style: placed(start, end) + tint + inLane(lane), title }, html("span", {}, text));
  }

  function area({ top, steps }) {
    const x = (time) => (1000 * (time - from)) / (to - from);
    const outline = (some) =>
      some.map(({ start, end, value }) => `M${x(start)} 1V${1 - value / top}H${x(end)}V1Z`).join("");
    return svg(
      "svg",
      { viewBox: "0 0 1000 1", preserveAspectRatio: "none", "aria-hidden": "true" },
      svg("path", { d: outline(steps.filter((step) => !step.full)) }),
      svg("path", { d: outline(steps.filter((step) => step.full)), class: "full" }),
    );
  }

  function row({ label, note, lanes = 1, bars = [], profile }, index) {
    const track = html("div", { class: "track", click: (event) => onPick?.(timeAt(event)) });
    if (profile?.title) {
      track.addEventListener("mousemove", (event) => (track.title = profile.title(timeAt(event))));
    }
    return html(
      "div",
      { class: lanes > 1 ? "row shared" : "row", style: `--lanes:${lanes}` },
      html("div", { class: "label", title: label }, html("span", {}, label), note && html("small", {}, note)),
      setChildren(track, profile && area(profile), bars.map(bar), marks[index]),
    );
  }

  /** The rows in even blocks, each under a copy of the axis so that one is always in sight. */
  function blocks() {
    const size = Math.ceil(height / Math.ceil(height / ROWS_AN_AXIS));
    const parts = [];
    let above = 0;
    rows.forEach((each, index) => {
      (parts[Math.floor(above / size)] ??= []).push(row(each, index));
      above += each.lanes ?? 1;
    });
    return parts.map((drawn) => html("div", { class: "block" }, axis(), html("div", { class: "rows" }, drawn)));
  }

  host.classList.add("timeline");
  host.classList.toggle("dense", height > ROOMY_ROWS);
  const longestLabel = largest(rows.map(({ label }) => label.length));
  if (longestLabel > 18) labelWidth ??= Math.min(7 * longestLabel + 12, 260);
  if (labelWidth) host.style.setProperty("--label", `${labelWidth}px`);
  host.classList.toggle("pickable", Boolean(onPick));
  setChildren(host, html("div", { class: "sheet" }, blocks(), overlay));

  return {
    /** Shade the time from `start` to `end` across all rows. */
    setCursor(start, end) {
      cursor.hidden = false;
      cursor.style.cssText = placed(start, end);
      // A phone shows only a part of the time. Asking for sizes anywhere else would force a layout.
      if (innerWidth <= 600) host.scrollLeft = cursor.offsetLeft - (host.clientWidth - overlay.offsetLeft) / 2;
    },
    /** Outline the `[{start, end, lane}]` that `spansOf(rowIndex)` gives, in place of earlier ones. */
    setMarks(spansOf) {
      marks.forEach((layer, index) =>
        setChildren(
          layer,
          spansOf(index).map(({ start, end, lane }) => html("div", { class: "mark", style: placed(start, end) + inLane(lane) })),
        ),
      );
    },
  };
}
