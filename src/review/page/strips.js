// The row view: each straightened row of handwriting, directly above the values that belong there.

import { make, part } from "./common.js";

/** @typedef {{page: number, frame: number[], list: number, pitch: number, total: number}} Strip */

/** The characters that pad a value, so that each stands in the middle of its box. */
const PADDING = 3;

/** The straightened pages of the student on the screen. @type {Map<number, HTMLImageElement>} */
let pages = new Map();

export const isOn = () => !part("rows").hidden;

/** @param {Map<number, HTMLImageElement>} straightened */
export function use(straightened) {
  pages = straightened;
}

/** Shows the tables in place of the whole pages, or beside them. @param {boolean} isWanted */
export function turn(isWanted) {
  part("rows").hidden = !isWanted;
  part("exhibits").hidden = isWanted;
  part("view").firstElementChild?.replaceChildren(isWanted ? "Whole page" : "Row by row");
  part(isWanted ? "rows" : "sheet").append(part("tables"));
  part("rows").scrollTop = 0;
}

/** How many characters each value of a table takes. @param {string} firstList */
export const cellWidth = (firstList) => PADDING + Math.max(2, ...firstList.split(" ").map(({ length }) => length));

/** The list, spaced as its boxes are. @param {string} list @param {number} width */
export function spaced(list, width) {
  const centred = (/** @type {string} */ value) => value.padStart((width + value.length) / 2).padEnd(width - 1) + " ";
  return list.split(" ").map(centred).join("").trimEnd();
}

/** Puts the handwriting into a table's row. @param {HTMLElement} row @param {Strip} strip @param {number} width */
export function addTo(row, { page, frame, list, pitch, total }, width) {
  const [canvas, picture] = [make("canvas", { role: "img", ariaLabel: "The student's handwriting" }), pages.get(page)];
  const paint = () => {
    if (!picture) return;
    const [left, top, across, down] = frame.map((share, at) => share * (at % 2 ? picture.naturalHeight : picture.naturalWidth));
    Object.assign(canvas, { width: across, height: down });
    canvas.getContext("2d")?.drawImage(picture, left, top, across, down, 0, 0, across, down);
  };
  if (picture?.naturalWidth) paint();
  else picture?.decode().then(paint, () => {});
  Object.entries({ list, total, character: pitch / width }).forEach(([name, share]) => row.style.setProperty(`--${name}`, `${100 * share}cqw`));
  row.classList.add("written", pitch > 0 ? "spaced" : "wrapped");
  row.append(canvas);
}
