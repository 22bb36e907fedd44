// The dialog in which a student is chosen by typing part of a name or an id.

import { make, part } from "./common.js";

/** @typedef {{label: string, detail: string}} Choice */

const MOST_SHOWN = 200;

/** @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The indices of the choices that hold every typed word, those with a word that starts so first. @param {Choice[]} choices @param {string} typed */
function matching(choices, typed) {
  const words = plain(typed).split(/[\s,]+/).filter(Boolean);
  const labels = choices.map(({ label }) => plain(label));
  /** @param {number} at */
  const starts = (at) => Number(words.every((word) => labels[at].split(/[\s,(]+/).some((own) => own.startsWith(word))));
  const found = [...choices.keys()].filter((at) => words.every((word) => labels[at].includes(word)));
  return found.sort((one, other) => starts(other) - starts(one)).slice(0, MOST_SHOWN);
}

/**
 * Resolves to the index of what was chosen, or to -1. Unless `offersFirst`, Enter alone chooses nothing.
 * @param {Choice[]} choices @param {string} question @returns {Promise<number>}
 */
export function pick(choices, question, offersFirst = true) {
  const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));
  const field = /** @type {HTMLInputElement} */ (dialog.querySelector("input"));
  let [shown, selected] = [matching(choices, ""), offersFirst ? 0 : -1];
  part("question").textContent = question;
  const draw = () => {
    const items = shown.map((index, at) => {
      const properties = { id: `choice${at}`, role: "option", ariaSelected: at === selected, onclick: () => dialog.close(String(index)) };
      return make("li", properties, choices[index].label, make("span", { className: "quiet" }, choices[index].detail));
    });
    part("choices").replaceChildren(...items);
    field.setAttribute("aria-activedescendant", `choice${selected}`);
    items[selected]?.scrollIntoView({ block: "nearest" });
  };
  field.value = "";
  field.oninput = () => {
    [shown, selected] = [matching(choices, field.value), field.value.trim() || offersFirst ? 0 : -1];
    draw();
  };
  field.onkeydown = (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    event.stopPropagation();
    if (move || event.key === "Enter") event.preventDefault();
    if (move) selected = Math.max(0, Math.min(shown.length - 1, selected + move));
    if (event.key === "Enter" && selected in shown && !event.repeat) dialog.close(String(shown[selected]));
    draw();
  };
  dialog.returnValue = "";
  dialog.showModal();
  draw();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue ? Number(dialog.returnValue) : -1)));
}
