// Builds elements. Text only ever becomes a text node or an attribute, so no name can be markup.

const byId = (id) => document.getElementById(id);

/** An HTML element. A function among the attributes listens for the event of that name. */
function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** An SVG element, likewise. */
function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replace an element's children. Lists may nest; `null` and `false` are left out. */
function setChildren(element, ...children) {
  element.replaceChildren();
  return filled(element, {}, children);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (isGiven(value)) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (isGiven(child)) element.append(child);
  }
  return element;
}

function isGiven(value) {
  return value !== undefined && value !== null && value !== false;
}
