/** @typedef {{title: string | null, most: number, students: {who: string, status: string, score: number | null}[]}} Overview */
/** @typedef {{name: string, pictures: number, text: string | null}} Exhibit */

/** @param {string} id */
const part = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** Text is only ever set as text. @param {string} tag @param {object} properties @param {(Node | string)[]} children */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} path @param {object} [body] */
async function ask(path, body) {
  const response = await fetch(path, body && { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("huffcost has stopped. Start it again, and open its new address");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @type {Overview} */
let overview = await ask("class");
/** The student whose work is on the screen, or -1. */
let current = -1;
let changes = 0;

function list(saved = "") {
  const waiting = overview.students.filter(({ status }) => status === "unreadable").length;
  part("title").textContent = overview.title ?? "Review";
  part("progress").textContent = `${saved}${waiting} of ${overview.students.length} need a person.`;
  const options = overview.students.map(({ who, status, score }, index) => {
    const state = status === "unreadable" ? "needs a person" : `${status} ${score ?? ""}`;
    return new Option(`${who}: ${state}`, String(index));
  });
  part("students").replaceChildren(new Option("Choose a student", "-1"), ...options);
}

function filled() {
  /** @param {Element} row */
  const cells = (row) => [...row.querySelectorAll("input")].map((field) => field.value);
  const rows = [...part("tables").children].map((table) => [...table.querySelectorAll(".row")].map(cells));
  return { rows, score: part("score").value, comment: part("comment").value };
}

async function preview() {
  const change = ++changes;
  /** @type {{score?: number | null, mistakes: string[], problem?: string}} */
  const marked = await ask(`mark/${current}`, filled()).catch((error) => ({ mistakes: [], problem: error.message }));
  if (change !== changes) return;
  const score = marked.score === null ? "as excused" : `${marked.score} of ${overview.most}`;
  part("accept").textContent = marked.problem ? "Accept" : `Accept ${score}`;
  part("mistakes").replaceChildren(...marked.mistakes.map((mistake) => make("li", {}, mistake)));
  part("problem").textContent = marked.problem ?? "";
}

/** @param {number} student @param {Exhibit} exhibit @param {number} file */
function shown(student, { name, pictures, text }, file) {
  const href = `exhibit/${student}/${file}`;
  const pages = Array.from({ length: pictures }, (_, at) => make("img", { src: `${href}/${at}`, alt: `${name}, picture ${at + 1}` }));
  const rest = pictures > 0 ? pages : [make("pre", {}, text ?? "This file cannot be shown here. Download it to look at it.")];
  return make("div", {}, make("h3", {}, make("a", { href, download: name.split("/").pop() }, name)), ...rest);
}

/** @param {string[][]} rows @param {string} title */
function table(rows, title) {
  const lines = rows.map(([list, total], step) => {
    const fields = [["list", list], ["running total", total]].map(([cell, value]) =>
      make("input", { value, ariaLabel: `Step ${step}, ${cell}`, autocomplete: "off" }),
    );
    return make("div", { className: "row" }, String(step), ...fields);
  });
  return make("div", {}, make("h3", {}, title), ...lines);
}

/** @param {number} index */
async function open(index) {
  current = -1;
  part("students").value = String(index);
  part("done").hidden = index >= 0 || overview.students.some(({ status }) => status === "unreadable");
  part("student").hidden = true;
  if (index < 0) return;
  /** @type {{reason: string | null, remarks: string[], source: string, rows: string[][][], score: string, comment: string, exhibits: Exhibit[]}} */
  const student = await ask(`student/${index}`);
  if (part("students").value !== String(index)) return;
  part("who").textContent = overview.students[index].who;
  part("reason").textContent = [student.reason ?? "", ...student.remarks].join(" ");
  const exhibits = student.exhibits.map((exhibit, file) => shown(index, exhibit, file));
  part("exhibits").replaceChildren(...(exhibits.length > 0 ? exhibits : ["Nothing was handed in."]));
  const tables = student.rows.map((rows, at) => table(rows, `Question ${at + 1}, ${student.source}. Change what differs.`));
  part("tables").replaceChildren(...tables);
  part("score").value = student.score;
  part("comment").value = student.comment;
  current = index;
  await preview();
  part("student").hidden = false;
  part("accept").focus();
}

/** The next student who needs a person, going round the class. @param {number} after */
function next(after) {
  const waiting = overview.students.flatMap(({ status }, index) => (status === "unreadable" ? [index] : []));
  return open(waiting.find((index) => index > after) ?? waiting[0] ?? -1);
}

part("form").addEventListener("input", preview);
// A key that is held down must not accept work that nobody has seen.
part("form").addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
part("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const decided = current;
  if (decided < 0) return;
  current = -1;
  try {
    overview = await ask(`decide/${decided}`, filled());
  } catch (error) {
    current = decided;
    part("problem").textContent = `Not saved: ${error instanceof Error ? error.message : error}.`;
    return;
  }
  list(`Saved ${overview.students[decided].who}. `);
  await next(decided);
});
part("skip").addEventListener("click", () => next(current));
part("students").addEventListener("change", () => open(Number(part("students").value)));
list();
await next(-1);

export {};
