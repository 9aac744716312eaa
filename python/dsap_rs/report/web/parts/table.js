// A long list with a search box. It draws only the rows that are asked for, and so stays quick.

const ROWS_AT_FIRST = 15;
const ROWS_ADDED = 200;
const ROWS_PRINTED = 2000;

/**
 * Draw `items` as a table into `host`.
 *
 *   columns:  `[{title, text(item), numeric, onPick(item)}]`; `onPick` makes the cell a button
 *   controls: elements to put beside the search box
 *   total(items): words to add to the count of matching items
 *   printed(items): those of the matching items that go on paper, unless more have been opened
 */
function table(host, { items, columns, noun, plural = `${noun}s`, controls = [], total, printed }) {
  const search = html("input", {
    class: "control",
    type: "search",
    placeholder: `Filter ${plural}`,
    "aria-label": `Filter ${plural}`,
    input: () => narrow(keep),
  });
  const count = html("p", { class: "muted count", role: "status" });
  const more = html("button", { class: "control more screen-only", click: () => showUpTo(limit + ROWS_ADDED) });
  const body = html("tbody", {});
  const searchable = new Map();
  let [keep, matches, limit] = [null, items, ROWS_AT_FIRST];

  function textOf(item) {
    if (!searchable.has(item)) {
      const texts = columns.filter((column) => !column.numeric).map((column) => column.text(item));
      searchable.set(item, texts.join("\n").toLowerCase());
    }
    return searchable.get(item);
  }

  function cell(item, { text, numeric, onPick }) {
    const content = onPick ? html("button", { class: "link", click: () => onPick(item) }, text(item)) : text(item);
    return html("td", { class: numeric && "numeric" }, content);
  }

  function draw(shown = matches.slice(0, limit)) {
    setChildren(body, shown.map((item) => html("tr", {}, columns.map((column) => cell(item, column)))));
    const left = matches.length - shown.length;
    more.hidden = left === 0;
    more.textContent = left > ROWS_ADDED ? `Show ${ROWS_ADDED} more` : `Show the other ${left}`;
    const part = matches.length < items.length ? `${amount(matches.length)} of ` : "";
    const words = [part + counted(items.length, noun, plural), total?.(matches)];
    // A printed list has no search box to say why rows are missing.
    if (search.value.trim()) words[0] += ` with “${search.value.trim()}”`;
    const isFromTop = !shown.length || shown[0] === matches[0];
    if (left) words.push(isFromTop ? `the first ${amount(shown.length)} are shown` : `${amount(shown.length)} are shown, from no. ${amount(matches.indexOf(shown[0]) + 1)} on`);
    count.textContent = words.filter(Boolean).join(" · ");
  }

  function showUpTo(most) {
    limit = most;
    draw();
  }

  /** Show only the items that pass `test`, if one is given, and hold the text searched for. */
  function narrow(test) {
    keep = test;
    const wanted = search.value.trim().toLowerCase();
    matches = items.filter((item) => (!keep || keep(item)) && (!wanted || textOf(item).includes(wanted)));
    showUpTo(ROWS_AT_FIRST);
  }

  const headings = columns.map(({ title, numeric }) => html("th", { class: numeric && "numeric", scope: "col" }, title));
  setChildren(
    host,
    html("div", { class: "filters" }, html("div", { class: "screen-only" }, search, controls), count),
    html("div", { class: "table" }, html("table", {}, html("thead", {}, html("tr", {}, headings)), body)),
    more,
  );
  addEventListener("beforeprint", () => {
    if (!printed) draw(matches.slice(0, Math.max(limit, ROWS_PRINTED)));
    else if (limit === ROWS_AT_FIRST) draw(printed(matches));
  });
  addEventListener("afterprint", () => draw());
  draw();
  return { narrow };
}
