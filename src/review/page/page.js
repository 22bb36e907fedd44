// Takes the marker from student to student, and saves each decision.

import { Stale, ask, make, part, said } from "./common.js";
import * as pages from "./pages.js";
import { pick } from "./picker.js";
import * as strips from "./strips.js";
import * as tables from "./tables.js";
import * as work from "./work.js";

/**
 * @typedef {{who: string, status: string, score: number | null, comment: string}} Listed
 * @typedef {{title: string | null, most: number, summary: string, steps: string[], students: Listed[], pages: pages.Page[]}} Overview
 * @typedef {{replaces: string, tables: tables.Table[], score: string, comment: string, late: boolean}} Form
 * @typedef {Omit<Form, "replaces"> & {version: string, status: string, reason: string | null, remarks: string[], oldScore: string | null, pages: [number, string][], isAllInStrips: boolean}} Details
 */

const COMMENTS_OFFERED = 3;

/** @type {Overview} */
let overview;
/** Everybody who has needed a person since the page was opened. @type {Set<number>} */
const queue = new Set();
/** The student on the screen, or -1. */
let current = -1;
/** The page on the screen that no student holds, or -1. */
let currentPage = -1;
/** What Enter would save. There is none while a student is loading or being saved. @type {Form | undefined} */
let form;
/** These count openings and previews, so that a slow answer to an earlier one is passed over. */
let [visits, previews] = [0, 0];

/** What was changed and not saved lasts for as long as the tab does. */
const drafts = {
  /** @param {number} student @returns {Form | null} */
  get: (student) => JSON.parse(sessionStorage.getItem(location.pathname + student) ?? "null"),
  /** @param {number} student @param {Form} draft */
  set: (student, draft) => sessionStorage.setItem(location.pathname + student, JSON.stringify(draft)),
  /** @param {number} student */
  drop: (student) => sessionStorage.removeItem(location.pathname + student),
};

const waiting = () => [...overview.students.keys()].filter((index) => overview.students[index].status === "unreadable");

const loose = () => pages.heldBy(overview.pages, "loose");

/** The first of `students` after the current one, going round the class. @param {number[]} students */
const following = (students) => students.find((index) => index > current) ?? students[0] ?? -1;

/** @param {Overview} latest @param {string} news */
function showClass(latest, news = "") {
  overview = latest;
  waiting().forEach((index) => queue.add(index));
  part("title").textContent = overview.title ?? "Review";
  const loosePages = ["", " 1 page is loose."][loose().length] ?? ` ${loose().length} pages are loose.`;
  part("status").textContent = `${news}Still to mark: ${waiting().length} of ${overview.students.length} students.${loosePages}`;
  Object.assign(part("progress"), { max: queue.size, value: queue.size - waiting().length, hidden: queue.size === 0 });
  part("summary").textContent = overview.summary;
  part("steps").replaceChildren(...overview.steps.map((step) => make("li", {}, step)));
  offerComments();
}

/** Every earlier comment completes what is typed, and the commonest have a button. */
function offerComments() {
  /** @type {Map<string, number>} */
  const uses = new Map();
  overview.students.forEach(({ comment }) => comment && uses.set(comment, 1 + (uses.get(comment) ?? 0)));
  const comments = [...uses].sort((one, other) => other[1] - one[1]).map(([comment]) => comment);
  part("comments").replaceChildren(...comments.map((comment) => new Option(comment)));
  const buttons = comments.slice(0, COMMENTS_OFFERED).map((comment) => make("button", { type: "button", title: comment, onclick: () => edit({ comment }) }, comment));
  part("earlier").replaceChildren(...buttons);
}

/** @param {string} label @param {boolean} isReady @param {string} problem */
function showVerdict(label, isReady, problem = "") {
  part("accept").firstElementChild?.replaceChildren(label);
  part("accept").ariaDisabled = String(!isReady);
  part("problem").textContent = problem;
}

async function preview() {
  const own = ++previews;
  try {
    /** @type {{score: string, tables: tables.Marked[]}} */
    const marked = await ask(`mark/${current}`, form);
    if (own !== previews) return;
    tables.showMarks(marked.tables);
    const label = { "": "Enter the rows, or a score", excused: "Accept as excused" }[marked.score];
    showVerdict(label ?? `Accept ${marked.score} of ${overview.most}`, marked.score !== "");
  } catch (error) {
    if (own === previews) showVerdict("Accept", false, said(error));
  }
}

/** @param {Form} shown */
function showFields(shown) {
  for (const name of /** @type {const} */ (["score", "comment"])) if (part(name).value !== shown[name]) part(name).value = shown[name];
  part("late").ariaPressed = String(shown.late);
}

/** @param {Partial<Form>} change */
function edit(change = {}) {
  if (!form) return;
  showFields(Object.assign(form, change));
  drafts.set(current, form);
  preview();
}

/** @param {Form} shown */
function showForm(shown) {
  form = shown;
  tables.show(form.tables, edit);
  showFields(form);
  showVerdict("Accept", false);
  return preview();
}

/** @param {Details} student */
function explained({ status, reason, remarks, oldScore }) {
  const state = { missing: "Nothing was handed in.", decided: "A person has decided this.", excused: "Excused." }[status];
  return [reason ?? state ?? "huffcost marked this by itself.", oldScore && `The earlier score was ${oldScore}.`, ...remarks].filter(Boolean).join(" ");
}

/** Passes over whatever is still loading. Returns a test of whether this visit is still the latest. @param {number} student @param {number} page */
function visit(student, page) {
  const own = ++visits;
  previews++;
  [current, currentPage, form] = [student, page, undefined];
  history.replaceState(null, "", student < 0 ? location.pathname : `#${student}`);
  return () => own === visits;
}

/** @param {"form" | "loose" | "done"} wanted */
function showPanel(wanted) {
  for (const panel of ["form", "loose", "done"]) part(panel).hidden = panel !== wanted;
  part("student").hidden = wanted === "done";
  part("give").hidden = pages.heldBy(overview.pages, current).length === 0;
}

/** Loose pages come first, since they may belong to those who are waiting. */
const openNext = () => (loose().length > 0 ? openPage(loose()[0]) : open(following(waiting())));

/** Shows a page that no student holds, and asks whose it is. @param {number} index @returns {Promise<void>} */
async function openPage(index, likelyOwner = -1) {
  const page = overview.pages[index];
  visit(-1, index);
  showPanel("loose");
  part("page").textContent = `${page.holder === "loose" ? "Loose" : "Set aside"}: ${page.name}`;
  part("doubt").textContent = [pages.described(page), page.doubt].filter(Boolean).join(": ").replace(/^./, (first) => first.toUpperCase());
  part("view").hidden = true;
  strips.turn(false);
  work.show(work.ofPage(index, page.name));
  await give(index, likelyOwner);
}

/** Asks whose a page is, saves that, and goes on to mark it. @param {number} index @returns {Promise<void>} */
async function give(index, likelyOwner = -1) {
  const { name, holder } = overview.pages[index];
  const owner = await pages.chooseOwner(overview.pages, overview.students, likelyOwner);
  if (owner === undefined) return;
  const news = owner === null ? `Set ${name} aside. ` : `Gave ${name} to ${overview.students[owner].who}. `;
  try {
    showClass(await ask(`give/${index}`, { from: holder, to: owner }), news);
  } catch (error) {
    if (!(error instanceof Stale)) throw error;
    showClass(await ask("class"), `Not saved: ${said(error)}. `);
    return openNext();
  }
  if (owner === null) return openNext();
  // The rest of their sheet is probably next in the stack.
  const rest = pages.lacksPages(overview.pages, owner) ? loose().find((other) => other > index) : undefined;
  return rest === undefined ? open(owner) : openPage(rest, owner);
}

async function givePage() {
  const index = currentPage >= 0 ? currentPage : await pages.choosePage(overview.pages, current);
  if (index >= 0) await give(index);
}

function switchView() {
  if (part("view").hidden) return;
  strips.turn(!strips.isOn());
  tables.draw();
  work.layOut();
}

/** The student, and their work with the pages that they hold now. @param {number} index @returns {Promise<[Details, work.Work]>} */
async function load(index) {
  /** @type {[Details, work.Work]} */
  const [student, shown] = await Promise.all([ask(`student/${index}`), work.prepare(index)]);
  const hasSamePages = String(student.pages.map(([page]) => page)) === String([...shown.pages.keys()]);
  return [student, hasSamePages ? shown : await work.prepare(index, true)];
}

/** @param {number} index */
async function open(index) {
  const isLatest = visit(index, -1);
  if (index < 0) return showPanel("done");
  const [student, shown] = await load(index);
  if (!isLatest()) return;
  showPanel("form");
  part("view").hidden = student.tables.every((table) => table.strips.length === 0);
  strips.use(shown.pages);
  strips.turn(student.isAllInStrips && !part("view").hidden);
  part("who").textContent = overview.students[index].who;
  part("reason").textContent = explained(student);
  part("sheet").scrollTop = 0;
  part("accept").focus({ preventScroll: true });
  work.show(shown);
  const draft = drafts.get(index);
  const isDraftCurrent = draft?.replaces === student.version;
  part("newer").hidden = !draft || isDraftCurrent;
  const { version: replaces, score, comment, late } = student;
  const opened = isDraftCurrent ? draft : { replaces, tables: student.tables, score, comment, late };
  showForm(opened);
  // Full marks are offered only for work that the marker can see.
  const hasPicture = await shown.hasPicture;
  if (!isLatest()) return;
  const unseen = opened.tables.filter(({ source, rows }) => source === "picture" && rows.slice(1).flat().join("") === "");
  for (const table of unseen) {
    if (hasPicture) tables.fillKey(table);
    else table.source = "empty";
  }
  if (unseen.length > 0) showForm(opened);
  const next = following(waiting());
  if (next >= 0) work.prepare(next).catch(() => {});
}

async function save() {
  if (!form) return;
  const [student, saved] = [current, form];
  form = undefined;
  try {
    showClass(await ask(`decide/${student}`, saved), `Saved ${overview.students[student].who}. `);
  } catch (error) {
    if (error instanceof Stale) {
      drafts.set(student, saved);
      showClass(await ask("class"));
      return open(student);
    }
    if (current !== student) throw new Error(`${overview.students[student].who} is not saved: ${said(error)}`, { cause: error });
    form = saved;
    part("problem").textContent = `Not saved: ${said(error)}.`;
    return;
  }
  drafts.drop(student);
  if (current === student) await openNext();
}

/** Through those who have needed a person, or through the class if nobody has. @param {1 | -1} direction */
function step(direction) {
  const otherPage = direction > 0 ? loose().find((page) => page > currentPage) : loose().findLast((page) => page < currentPage);
  if (currentPage >= 0 && otherPage !== undefined) return openPage(otherPage);
  const students = [...overview.students.keys()].filter((index) => queue.size === 0 || queue.has(index));
  return open(direction > 0 ? following(students) : (students.findLast((index) => index < current) ?? students.at(-1) ?? -1));
}

async function find() {
  // If an early F were lost, the id that is typed next could be saved as a score.
  await classShown;
  const choices = overview.students.map(({ who, status, score }, index) => {
    const state = status === "unreadable" ? "needs a person" : `${status} ${score ?? ""}`;
    return { label: who, detail: drafts.get(index) ? `${state}, not saved` : state };
  });
  const unheld = [...loose(), ...pages.heldBy(overview.pages, "aside")];
  const others = unheld.map((index) => overview.pages[index]).map(({ name, holder }) => ({ label: `${holder === "loose" ? "Loose" : "Set aside"}: ${name}`, detail: "" }));
  const chosen = await pick([...choices, ...others], "Find a student");
  if (chosen >= 0) await (chosen < choices.length ? open(chosen) : openPage(unheld[chosen - choices.length]));
}

function putMineBack() {
  const mine = drafts.get(current);
  if (!form || !mine || part("newer").hidden) return;
  part("newer").hidden = true;
  showForm({ ...mine, replaces: form.replaces });
  edit();
}

/** What each key does. A button with the same `data-key` does it too. @type {Record<string, () => unknown>} */
const ACTIONS = {
  n: () => step(1),
  p: () => step(-1),
  f: find,
  g: givePage,
  w: switchView,
  r: work.rotate,
  "+": () => work.zoomBy(1),
  "=": () => work.zoomBy(1),
  "-": () => work.zoomBy(-1),
  pagedown: () => work.scroll(1),
  pageup: () => work.scroll(-1),
  arrowdown: () => tables.move(1),
  arrowup: () => tables.move(-1),
  o: tables.reorder,
  k: tables.fillInKey,
  b: tables.blankFromHere,
  a: tables.addRow,
  u: () => form && (drafts.drop(current), open(current)),
  m: putMineBack,
  l: () => edit({ late: !form?.late }),
  e: () => edit({ score: form?.score === "excused" ? "" : "excused" }),
  s: () => part("score").select(),
  c: () => part("comment").focus(),
};

/** @param {() => unknown} action */
async function attempt(action) {
  part("failure").textContent = "";
  try {
    await action();
  } catch (error) {
    part("failure").textContent = `${said(error)}.`;
  }
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function actionOf({ key, target, repeat }) {
  const element = /** @type {HTMLElement} */ (target);
  if (key === "Escape") return () => part("accept").focus();
  // A key that is held down must not accept work that nobody has seen.
  if (key === "Enter" && repeat) return () => {};
  if (key === "Enter") return element.matches("a, button") ? undefined : save;
  // A table's cells hold no letters, so the keys work there too.
  if (element.matches("#score, #comment")) return undefined;
  if (/^\d$/.test(key) && !element.matches("input")) part("score").select();
  return ACTIONS[key.toLowerCase()];
}

addEventListener("keydown", (event) => {
  const isOurs = !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing && !document.querySelector("dialog[open]");
  const action = isOurs && actionOf(event);
  if (!action) return;
  event.preventDefault();
  attempt(action);
});
// A click on a button leaves the focus where it was, so that Enter still accepts.
addEventListener("mousedown", (event) => event.target instanceof Element && event.target.closest("button") && event.preventDefault());
for (const button of document.querySelectorAll("button")) {
  const key = button.dataset.key;
  if (key) button.onclick = () => attempt(ACTIONS[key]);
}
part("form").onsubmit = (event) => (event.preventDefault(), attempt(save));
part("score").oninput = () => edit({ score: part("score").value });
part("comment").oninput = () => edit({ comment: part("comment").value });

const classShown = ask("class").then(showClass);
await attempt(async () => {
  await classShown;
  const named = Number(location.hash.slice(1) || -1);
  await (overview.students[named] ? open(named) : openNext());
});
