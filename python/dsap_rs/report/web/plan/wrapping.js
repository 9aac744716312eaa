// Fits text to a width, which SVG does not do by itself.

const ruler = document.createElement("canvas").getContext("2d");
const fontFamily = getComputedStyle(document.body).fontFamily;
const measured = new Map();

/** `font` is a CSS weight and size, such as `600 12px`. */
function textWidth(text, font) {
  const key = `${font} ${text}`;
  if (!measured.has(key)) {
    ruler.font = `${font} ${fontFamily}`;
    measured.set(key, ruler.measureText(text).width);
  }
  return measured.get(key);
}

/** `text`, cut short with an ellipsis if it is too wide. */
function clipped(text, width, font) {
  if (textWidth(text, font) <= width) return text;
  const letters = [...text].slice(0, Math.max(1, width / 3));
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, font) > width) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}

/** `text` broken between words into at most `most` lines. */
function wrapped(text, width, font, most) {
  if (most < 1) return [];
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    const joins = lines.length === most || (lines.length > 0 && textWidth(longer, font) <= width);
    if (joins) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => clipped(line, width, font));
}
