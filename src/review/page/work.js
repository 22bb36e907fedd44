// The student's work, on the left: pictures that turn and zoom, and text with its doubtful line marked.

import { ask, make, part } from "./common.js";

/** @typedef {{text: string, frame: number[]}} Overlay */
/** @typedef {{name: string, pictures: Overlay[][], lines: string[], doubtful: number | null, left_out: string | null}} Exhibit */
/**
 * `pages` are the straightened pages of our own sheet, or all the pages that a student has in a stack.
 * @typedef {{element: HTMLElement, hasPicture: Promise<boolean>, turns: number, pages: Map<number, HTMLImageElement>}} Work
 */

const ZOOMS = [0.5, 0.75, 1, 1.4, 2, 3, 4];
/** In pixels: the room that the padding and a picture's caption take. */
const MARGINS = { across: 34, down: 38 };
/** Pictures are kept for a few students, so that going back is as quick as going on. */
const MOST_KEPT = 4;

const pane = part("exhibits");
/** @type {Map<number, Promise<Work>>} */
const prepared = new Map();
/** @type {Work | undefined} */
let shown;
let zoom = ZOOMS.indexOf(1);

/** @param {string} text */
const notice = (text) => make("p", { className: "notice" }, text);

/** @param {Overlay} overlay */
function overlaid({ text, frame }) {
  const span = make("span", {}, text);
  const [left, top, width, height] = frame.map((share) => `${100 * share}%`);
  Object.assign(span.style, { left, top, width, height });
  return span;
}

/** @param {HTMLImageElement} image @param {Overlay[]} overlays @param {(Node | string)[]} caption */
function figure(image, overlays, ...caption) {
  const frame = make("div", { className: "frame" }, make("div", { className: "picture" }, image, ...overlays.map(overlaid)));
  image.onload = layOut;
  image.onerror = () => frame.replaceWith(notice("This picture cannot be shown here. Open the file itself to look at it."));
  return make("figure", {}, make("figcaption", {}, ...caption), frame);
}

/** @param {[number, string]} page */
const pageImage = ([index, name]) => make("img", { src: `page/${index}`, alt: name, draggable: false });

/** @param {Node[]} parts @param {Work["pages"]} pages @returns {Work} */
function assembled(parts, pages) {
  const element = make("div", { className: "work" }, ...parts);
  const decoded = (/** @type {Iterable<HTMLImageElement>} */ images) => [...images].map((image) => image.decode());
  const seen = Promise.all([...decoded(pages.values()), Promise.any(decoded(element.querySelectorAll("img")))]);
  return { element, pages, turns: 0, hasPicture: seen.then(() => true, () => false) };
}

/** One page of a stack, which no student holds. @param {number} index @param {string} name */
export const ofPage = (index, name) => assembled([figure(pageImage([index, name]), [], name)], new Map());

/** @param {string} href @param {Exhibit} exhibit */
function exhibited(href, { name, pictures, lines, doubtful, left_out: leftOut }) {
  const link = () => make("a", { href, download: name.split("/").pop() }, name);
  const figures = pictures.map((overlays, at) => {
    const page = pictures.length > 1 ? `, page ${at + 1}` : "";
    const image = make("img", { src: `${href}/${at}`, alt: name + page, draggable: false });
    return figure(image, overlays, link(), page);
  });
  const text = [
    ...(leftOut ? [notice(leftOut)] : []),
    ...(lines.length > 0 ? [make("pre", {}, ...lines.map((line, at) => make(at === doubtful ? "mark" : "span", {}, line)))] : []),
  ];
  if (text.length === 0 && figures.length > 0) return figures;
  return [make("div", { className: "text" }, make("h3", {}, link()), ...(text.length > 0 ? text : [notice("This file is empty.")])), ...figures];
}

/** @param {number} student @returns {Promise<Work>} */
async function build(student) {
  /** @type {{exhibits: Exhibit[], left_out: string | null, pages: [number, string][]}} */
  const { exhibits, left_out: leftOut, pages } = await ask(`work/${student}`);
  const images = new Map(pages.map((page) => [page[0], pageImage(page)]));
  const files = exhibits.flatMap((exhibit, file) => exhibited(`exhibit/${student}/${file}`, exhibit));
  const parts = files.length > 0 ? files : [...images.values()].map((image) => figure(image, [], image.alt));
  const remark = parts.length === 0 ? "Nothing was handed in." : leftOut;
  return assembled([...(remark ? [notice(remark)] : []), ...parts], images);
}

/** Loads a student's work, if that has not been done or `isOutdated`. @param {number} student */
export function prepare(student, isOutdated = false) {
  const work = (!isOutdated && prepared.get(student)) || build(student);
  work.catch(() => prepared.delete(student));
  prepared.delete(student);
  prepared.set(student, work);
  [...prepared.keys()].slice(0, -MOST_KEPT).forEach((oldest) => prepared.delete(oldest));
  return work;
}

/** @param {Work} work */
export function show(work) {
  shown = work;
  pane.replaceChildren(work.element);
  layOut();
  pane.scrollTo(0, 0);
  work.element.querySelector("mark")?.scrollIntoView({ block: "center" });
}

/** At a zoom of 1, each picture just fits the pane. */
export function layOut() {
  if (!shown) return;
  const { element, turns } = shown;
  const frames = /** @type {HTMLElement[]} */ ([...element.querySelectorAll(".frame")]);
  for (const frame of frames) {
    const picture = /** @type {HTMLElement} */ (frame.firstElementChild);
    const { naturalWidth: width, naturalHeight: height } = /** @type {HTMLImageElement} */ (picture.firstElementChild);
    if (width === 0) continue;
    const [across, down] = turns % 2 ? [height, width] : [width, height];
    const scale = ZOOMS[zoom] * Math.min((pane.offsetWidth - MARGINS.across) / across, (pane.offsetHeight - MARGINS.down) / down);
    Object.assign(frame.style, { width: `${scale * across}px`, height: `${scale * down}px` });
    Object.assign(picture.style, { width: `${scale * width}px`, height: `${scale * height}px`, rotate: `${90 * turns}deg` });
  }
  part("desk").style.setProperty("--zoom", String(ZOOMS[zoom]));
  part("count").textContent = frames.length > 1 ? `${frames.length} pictures` : "";
}

export function rotate() {
  if (shown) shown.turns = (shown.turns + 1) % 4;
  layOut();
}

/** The zoom stays for the next student, and the middle of the pane stays where it is across. @param {1 | -1} step */
export function zoomBy(step) {
  const middle = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
  const top = pane.scrollTop / pane.scrollHeight;
  zoom = Math.max(0, Math.min(ZOOMS.length - 1, zoom + step));
  layOut();
  pane.scrollTo(middle * pane.scrollWidth - pane.clientWidth / 2, top * pane.scrollHeight);
}

/** @param {1 | -1} direction */
export const scroll = (direction) => [pane, part("rows")].forEach((each) => each.scrollBy(0, direction * 0.8 * each.clientHeight));

addEventListener("resize", layOut);
pane.addEventListener("pointermove", (event) => {
  const isDragged = event.buttons === 1 && event.target instanceof Element && event.target.closest(".frame");
  if (isDragged) pane.scrollBy(-event.movementX, -event.movementY);
});
