// What the reader has picked, a period and perhaps a unit or a zone, and who redraws on a change.

const view = { period: mostSharedPeriod(), unit: null, zone: null };
const watchers = [];

/** Call `draw` now, and whenever one of the view's `fields` changes. */
function watch(fields, draw) {
  watchers.push({ fields, draw });
  draw();
}

function show(changes) {
  const changed = Object.keys(changes).filter((field) => changes[field] !== view[field]);
  Object.assign(view, changes);
  for (const { fields, draw } of watchers) {
    if (fields.some((field) => changed.includes(field))) draw();
  }
}

/** As `show`, from a part of the page where the map may be out of sight. */
function showOnMap(changes) {
  show(changes);
  byId("site").scrollIntoView({ block: "nearest" });
}
