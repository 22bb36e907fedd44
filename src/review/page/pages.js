// Whose each page of a scanned stack is. A loose page is one that its codes do not give to a student.

import { pick } from "./picker.js";

/**
 * `number` counts the pages of a sheet from 0, and is known only if the page has our codes.
 * @typedef {{name: string, doubt: string | null,  number: number | null, of: number | null, holder: number | "loose" | "aside"}} Page
 */

/** The indices of the pages with this holder. @param {Page[]} pages @param {Page["holder"]} holder */
export const heldBy = (pages, holder) => [...pages.keys()].filter((index) => pages[index].holder === holder);

/** Whether the student has some pages of a sheet, and not yet all. @param {Page[]} pages @param {number} student */
export function lacksPages(pages, student) {
  const own = heldBy(pages, student).map((index) => pages[index]).filter(({ number }) => number !== null);
  return own.length > 0 && new Set(own.map(({ number }) => number)).size < (own[0].of ?? 0);
}

/** Which of the student's pages the marker means, or -1. @param {Page[]} pages @param {number} student */
export async function choosePage(pages, student) {
  const own = heldBy(pages, student);
  const choices = own.map((index) => ({ label: pages[index].name, detail: described(pages[index]) }));
  return (own.length > 1 ? own[await pick(choices, "Which page?")] : own[0]) ?? -1;
}

/** @param {Page} page */
export const described = ({ number, of }) => (number === null ? "" : `page ${number + 1} of ${of}`);

/**
 * Asks whose a page is. Resolves to a student's index, to null for nobody, or to undefined if the marker gives up.
 * Those who may still be waiting for a page come first. Only `likely` is chosen before anything is typed.
 * @param {Page[]} pages @param {{who: string}[]} students @param {number} likely
 */
export async function chooseOwner(pages, students, likely) {
  const counts = students.map((_, student) => heldBy(pages, student).length);
  const rank = (/** @type {number} */ student) => (student === likely ? 0 : counts[student] === 0 || lacksPages(pages, student) ? 1 : 2);
  const order = [...students.keys()].sort((one, other) => rank(one) - rank(other));
  const choices = order.map((student) => ({ label: students[student].who, detail: ["no page yet", "has 1 page"][counts[student]] ?? `has ${counts[student]} pages` }));
  const chosen = await pick([...choices, { label: "Nobody: set this page aside", detail: "" }], "Whose page is this?", likely >= 0);
  return chosen < 0 ? undefined : (order[chosen] ?? null);
}
