// The tables that the marker corrects, on the right.

import { make, part } from "./common.js";
import * as strips from "./strips.js";

/**
 * A row is a list and a total. A cell that is `following` is worked out by huffcost from the rows above it.
 * @typedef {{source: "typed" | "read" | "picture" | "empty" | "key", rows: string[][], key: string[][], strips: strips.Strip[], following?: boolean[][]}} Table
 * @typedef {{rows: string[][], marks: (string[] | null)[], mistakes: string[]}} Marked
 */

const CAPTIONS = {
  typed: "As it was typed here before.",
  read: "As it was read. Change what differs from the work.",
  key: "Filled in from the right answer. Change any value to what the student wrote.",
  picture: "The right answer is filled in once a picture is on the screen.",
  empty: "Type the student's rows, or give a score.",
};
/** @type {Record<string, string>} */
const SIGNS = { correct: "✓", carried: "↳", wrong: "✗", blank: "–" };
const LEGEND = "✓ right, ✗ wrong, ↳ follows from the student's row above, – blank. These judge the typed values.";
const ORDERS = [
  { sign: 0, next: "Sort the lists" },
  { sign: 1, next: "Largest first" },
  { sign: -1, next: "As written" },
];

const holder = part("tables");
/** @type {Table[]} */
let tables = [];
let order = 0;
let onEdit = () => {};

/** The list in the order that the marker chose to see. What is saved keeps its own order. @param {string} list */
function viewed(list) {
  /** @param {string} weight */
  const value = (weight) => weight.split("/").map(parseFloat).reduce((above, below) => above / below);
  const { sign } = ORDERS[order];
  return sign === 0 ? list : list.trim().split(/,?\s+/).sort((one, other) => sign * (value(one) - value(other))).join(" ");
}

/** The list as its field shows it. @param {Table} table @param {number} step */
function laidOut(table, step) {
  const list = viewed(table.rows[step][0]);
  return strips.isOn() && table.strips[step]?.pitch ? strips.spaced(list, strips.cellWidth(table.key[0][0])) : list;
}

/** What a field holds, without the spaces that line it up. @param {HTMLInputElement} field */
const typed = (field) => field.value.trim().replace(/\s+/g, " ");

const fields = () => [...holder.querySelectorAll("input")];

/** @param {HTMLInputElement} field */
function cellOf(field) {
  const [table, step, column] = field.name.split(" ").map(Number);
  return { table: tables[table], step, column };
}

/** The cell that the marker is in, or else the first of the first step. */
function place() {
  const field = fields().find((each) => each === document.activeElement);
  return field ? cellOf(field) : { table: tables[0], step: 1, column: 0 };
}

/** Shows the values, but never over what the marker is typing. */
function refresh() {
  for (const field of fields()) {
    const { table, step, column } = cellOf(field);
    const follows = table.following?.[step]?.[column];
    const value = column === 0 ? laidOut(table, step) : table.rows[step][1];
    const isBeingTyped = field === document.activeElement && typed(field) === table.rows[step][column];
    if (!isBeingTyped && field.value !== value) field.value = value;
    field.classList.toggle("changed", follows === false && step > 0);
  }
}

export function draw() {
  /** @param {Table} table @param {number} at */
  const drawn = ({ rows, source, key, strips: written }, at) => {
    const question = tables.length > 1 ? `Question ${at + 1}. ` : "";
    const lines = rows.map((_, step) => {
      const cells = ["list", "running total"].flatMap((name, column) => [
        make("input", { name: `${at} ${step} ${column}`, ariaLabel: `${question}Step ${step}, ${name}`, spellcheck: false }),
        make("span", {}),
      ]);
      const row = make("div", { className: "row" }, make("span", {}, String(step)), ...cells);
      if (strips.isOn() && written[step]) strips.addTo(row, written[step], strips.cellWidth(key[0][0]));
      return row;
    });
    return make("div", {}, make("h3", {}, question + CAPTIONS[source]), ...lines, make("ul", { className: "mistakes" }));
  };
  const focused = fields().findIndex((field) => field === document.activeElement);
  holder.replaceChildren(...tables.map(drawn));
  refresh();
  fields()[focused]?.focus();
}

/** `shown` is changed in place as the marker types. @param {Table[]} shown @param {() => void} edited */
export function show(shown, edited) {
  [tables, onEdit] = [shown, edited];
  draw();
}

/** @param {Marked[]} marked */
export function showMarks(marked) {
  for (const [at, { rows, marks, mistakes }] of marked.entries()) {
    tables[at].rows = rows;
    for (const [step, row] of holder.children[at].querySelectorAll(".row").entries()) {
      for (const [column, sign] of row.querySelectorAll("input + span").entries()) {
        const mark = marks[step]?.[column] ?? "";
        Object.assign(sign, { className: mark, title: LEGEND, textContent: SIGNS[mark] ?? "" });
      }
    }
    holder.children[at].lastElementChild?.replaceChildren(...mistakes.map((mistake) => make("li", {}, mistake)));
  }
  refresh();
}

/** @param {Table} table */
export function fillKey(table) {
  table.source = "key";
  table.rows = structuredClone(table.key);
  table.following = table.rows.map((_, step) => [step > 0, step > 0]);
}

/** @param {(at: ReturnType<place>) => void} change */
function changing(change) {
  if (tables.length === 0) return;
  change(place());
  draw();
  onEdit();
}

export const fillInKey = () => changing(({ table }) => fillKey(table));
export const addRow = () => changing(({ table }) => table.rows.push(["", ""]));

/** For a student who stopped here. */
export const blankFromHere = () =>
  changing(({ table, step: first, column: firstColumn }) => {
    for (let step = Math.max(first, 1); step < table.rows.length; step++) {
      for (const column of step === first ? [0, 1].slice(firstColumn) : [0, 1]) {
        table.rows[step][column] = "";
        table.following?.[step]?.fill(false, column, column + 1);
      }
    }
  });

export function reorder() {
  order = (order + 1) % ORDERS.length;
  part("order").firstElementChild?.replaceChildren(ORDERS[order].next);
  draw();
}

/** Goes up or down a column, or into the table from outside it. @param {1 | -1} direction */
export function move(direction) {
  const all = fields();
  const at = all.findIndex((field) => field === document.activeElement);
  const next = at < 0 ? all.at(direction > 0 ? 2 : -1) : all[at + 2 * direction];
  next?.focus();
}

holder.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLInputElement && cellOf(target).column === 1) target.select();
});
holder.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const { table, step, column } = cellOf(target);
  table.rows[step][column] = typed(target);
  table.following?.[step]?.fill(false, column, column + 1);
  onEdit();
});
