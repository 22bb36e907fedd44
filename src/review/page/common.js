// What every part of the page uses.

/** @param {string} id */
export const part = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * A new element. Text is only ever set as text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {object} properties @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** A save that was not made on the stored decision. */
export class Stale extends Error {}

/** Asks huffcost. With a `body`, that is posted. @param {string} path @param {object} [body] */
export async function ask(path, body) {
  const response = await fetch(path, body && { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("huffcost has stopped. Start it again, and open its new address");
  });
  if (response.ok) return response.json();
  throw new (response.status === 409 ? Stale : Error)(await response.text());
}

/** @param {unknown} error */
export const said = (error) => (error instanceof Error ? error.message : String(error));
