/** @typedef {{list: string[], merged: string[], taken: number[], sum: string | null, sumAt: number | null, total: string}} Row */

/**
 * @typedef {object} Solved
 * @property {string} [error]
 * @property {string} cost
 * @property {string[]} symbols
 * @property {Row[]} [rows] Empty if there are too many weights to show.
 * @property {string[] | null} [trees] An SVG for each step.
 * @property {string} [code] The table of codewords, as HTML.
 * @property {{codewords: string[], isWhole: boolean} | null} [encoded]
 */

const SECONDS = 10;
/** One byte more than the library takes, so that it names its own limit. */
const LARGEST_FILE = 50 * 2 ** 20 + 1;
/** Shown until the student gives a problem. An answer is never marked against it. @type {Record<string, string>} */
const EXAMPLES = { weights: "2 5 20 7 3 2 24 2", text: "ABRACADABRA" };
const MILLISECONDS_A_STEP = 1200;
/** A tree shrinks no further than this, which keeps its labels at 12 pixels. Past that it scrolls. */
const SMALLEST_SCALE = 12 / 14;
/** In pixels. A wider tree does not fit beside the table. */
const WIDEST_BESIDE = 520;

/** @param {string} id */
const part = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} tag @param {object} properties @param {(Node | string)[]} children */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const packed = Uint8Array.from(atob(part("program").textContent.trim()), (byte) => byte.charCodeAt(0));
const unpacked = new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
const program = await WebAssembly.compile(await unpacked.arrayBuffer());
const script = URL.createObjectURL(new Blob([part("worker").textContent], { type: "text/javascript" }));

/**
 * A way to ask the library, off the page's thread. A new question abandons the one before, which
 * then never answers.
 * @returns {(job: object, file?: Uint8Array) => Promise<any>}
 */
function line() {
  let worker = new Worker(script);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const restart = () => {
    clearTimeout(timer);
    timer = undefined;
    worker.terminate();
    worker = new Worker(script);
  };
  return (job, file = new Uint8Array()) =>
    new Promise((resolve) => {
      if (timer) restart();
      /** @param {string} error */
      const fail = (error) => {
        restart();
        resolve({ error });
      };
      timer = setTimeout(fail, SECONDS * 1000, `this took more than ${SECONDS} seconds, so it was stopped`);
      worker.onerror = () => fail("this could not be read. It may be damaged, or too heavy");
      worker.onmessage = ({ data }) => {
        clearTimeout(timer);
        timer = undefined;
        resolve(data);
      };
      const request = { problem: given() || EXAMPLES[part("kind").value], is_text: part("kind").value === "text", ...job };
      worker.postMessage({ program, request, file });
    });
}

const [askSteps, askMarks, askHint] = [line(), line(), line()];
/** The problem that the student gave, or else nothing. */
const given = () => (part("problem").value.trim() === "" ? "" : part("problem").value);
/** @param {string} text */
const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
/** @type {Row[]} */
let rows = [];

// Calculate

/** @type {string[]} */
let trees = [];
/** @type {ReturnType<typeof setInterval> | undefined} */
let player;

async function solve() {
  part("problem").placeholder = `For example ${EXAMPLES[part("kind").value]}`;
  /** @type {Solved} */
  const solved = await askSteps({ job: "solve" });
  [rows, trees] = [solved.rows ?? [], solved.trees ?? []];
  part("fault").textContent = solved.error ? sentence(solved.error) : "";
  part("cost").textContent = solved.error ? "" : `${given() ? "Cost" : "Cost of the example"}: ${solved.cost} bits`;
  const counts = part("kind").value === "text" ? rows[0]?.list.map((count, at) => `${solved.symbols[at]} ${count}`) : [];
  const note = solved.error || rows.length > 0 ? "" : "With so many weights, only the cost is shown.";
  part("symbols").textContent = counts?.length ? `Counts: ${counts.join(" · ")}` : note;
  part("solution").hidden = rows.length === 0;
  part("step").max = String(rows.length - 1);
  part("rows").replaceChildren(...rows.map(tableRow));
  showCode(solved);
  goTo(rows.length - 1);
  practise();
  check();
}

/** @param {Row} row @param {number} step */
function tableRow(row, step) {
  const weights = row.list.flatMap((weight, at) => [make(at === row.sumAt ? "b" : "span", {}, weight), " "]);
  const cells = [make("td", {}, String(step)), make("td", {}, ...weights), make("td", { className: "number" }, row.total)];
  return make("tr", { onclick: () => goTo(step) }, ...cells);
}

/** @param {Solved} solved */
function showCode({ code, encoded }) {
  // The library has escaped the symbols.
  part("code").innerHTML = code ?? "";
  part("encoding").hidden = !encoded;
  if (!encoded) return;
  part("encoded-title").textContent = encoded.isWhole ? "The text, encoded" : `The first ${encoded.codewords.length} characters, encoded`;
  part("encoded").replaceChildren(...encoded.codewords.map((codeword) => make("span", {}, codeword)));
}

const shownStep = () => Number(part("step").value);

/** @param {number} wanted */
function showStep(wanted) {
  if (rows.length === 0) return;
  const step = Math.max(0, Math.min(wanted, rows.length - 1));
  const { merged, sum, total, taken } = rows[step];
  part("step").value = String(step);
  part("back").ariaDisabled = String(step === 0);
  part("forward").ariaDisabled = String(step === rows.length - 1);
  part("merge").textContent = sum
    ? `Step ${step}: ${merged.join(" + ")} = ${sum}, and the total is ${rows[step - 1].total} + ${sum} = ${total}.`
    : "Nothing is merged yet, so the total is 0.";
  const lines = [...part("rows").children];
  for (const [index, line] of lines.entries()) line.ariaCurrent = index === step ? "step" : null;
  for (const old of part("rows").querySelectorAll("mark")) old.replaceWith(old.textContent);
  for (const at of taken) {
    const weight = lines[step - 1].children[1].children[at];
    weight.replaceChildren(make("mark", {}, weight.textContent));
  }
  showTree(trees[step]);
}

/** @param {string | undefined} drawing */
function showTree(drawing) {
  part("tree").innerHTML = drawing ?? "";
  part("tree").hidden = !drawing;
  const svg = part("tree").querySelector("svg");
  const width = Number(svg?.getAttribute("width") ?? 0);
  if (svg) svg.style.minWidth = `${width * SMALLEST_SCALE}px`;
  part("beside").classList.toggle("wide", width > WIDEST_BESIDE);
}

function pause() {
  clearInterval(player);
  player = undefined;
  part("play").textContent = "Play";
}

/** Goes through the steps, from the start if the last one is shown. */
function play() {
  if (shownStep() === rows.length - 1) showStep(0);
  part("play").textContent = "Pause";
  player = setInterval(() => {
    showStep(shownStep() + 1);
    if (shownStep() === rows.length - 1) pause();
  }, MILLISECONDS_A_STEP);
}

/** @param {number} step */
function goTo(step) {
  pause();
  showStep(step);
}

// Check

/** Says which problem an answer is marked against. */
function against() {
  if (!given()) return "You gave no problem above, so the weights come from your answer.";
  const start = given().length > 60 ? `${given().slice(0, 60)}…` : given();
  return `Your answer is marked against the problem above: ${start}`;
}

async function check() {
  const chosen = part("file").files?.[0];
  const isEmpty = !chosen && part("answer").value.trim() === "";
  part("against").textContent = against();
  part("report").replaceChildren();
  part("verdict").className = "result";
  part("verdict").textContent = isEmpty ? "" : "Reading…";
  const file = new Uint8Array(await (chosen ?? new Blob([part("answer").value])).slice(0, LARGEST_FILE).arrayBuffer().catch(() => new ArrayBuffer(0)));
  const feedback = part("full").checked ? "full" : "hint";
  /** @type {{error?: string, status: string, summary: string, html: string, hasSlipElsewhere: boolean}} */
  const marked = await askMarks({ job: "check", problem: given(), name: chosen?.name ?? "answer", feedback }, file);
  if (isEmpty) return;
  const elsewhere = "Another table in your answer has a mistake, although the one for this problem has none. Empty the problem box to check every table.";
  const [style, verdict] = marked.error
    ? ["unreadable", `Not marked. ${sentence(marked.error)}`]
    : marked.hasSlipElsewhere
      ? ["unreadable", elsewhere]
      : [marked.status, marked.summary];
  part("verdict").classList.add(style);
  part("verdict").textContent = verdict;
  // The library has escaped the student's text. Its last paragraph is the summary again.
  part("report").innerHTML = marked.html ?? "";
  part("report").lastElementChild?.remove();
}

// Practise

/** @type {{step: number, picked: number[], asked: "pair" | "sum" | "total", slips: number}} */
let turn;

function practise() {
  turn = { step: 1, picked: [], asked: "pair", slips: 0 };
  hear("", "");
  showTurn();
}

/** @param {string} text @param {string} className */
function hear(text, className) {
  Object.assign(part("heard"), { textContent: text, className });
}

function showTurn() {
  const { step, picked, asked, slips } = turn;
  const list = step < rows.length ? rows[step - 1].list : [];
  const tasks = { pair: "pick the two smallest weights", sum: "add them", total: "add that to the running total" };
  const end = rows.length > 1 ? `Done: the cost is ${rows.at(-1)?.total}. Slips on the way: ${slips}.` : "Give two or more weights above.";
  part("task").textContent = list.length > 0 ? `Step ${step} of ${rows.length - 1}: ${tasks[asked]}` : end;
  const chips = list.map((weight, at) =>
    make("button", { ariaPressed: String(picked.includes(at)), disabled: asked !== "pair", onclick: () => pick(at) }, weight),
  );
  part("weights").replaceChildren(...chips);
  part("entry").hidden = asked === "pair";
  part("asked").textContent = asked === "sum" ? `${picked.map((at) => list[at]).join(" + ")} =` : "Running total =";
  part("typed").value = "";
  part("done").replaceChildren(...rows.slice(0, step).map((row) => make("li", {}, `[${row.list.join(" ")}], total ${row.total}`)));
}

/** Says whether it is right, and if so goes on to the next thing to ask. @param {object} given */
async function judge(given) {
  /** @type {{hint?: string | null, error?: string}} */
  const { hint, error } = await askHint({ job: "judge", step: turn.step, picked: turn.picked, ...given });
  if (hint || error) {
    turn.slips += hint ? 1 : 0;
    hear(hint ? `Not yet: ${hint}` : sentence(error ?? ""), "bad");
    if (turn.asked !== "pair") return part("typed").select();
    turn.picked = [];
  } else if (turn.asked === "total") {
    turn = { ...turn, step: turn.step + 1, picked: [], asked: "pair" };
    hear(turn.step < rows.length ? `Right. On to step ${turn.step}.` : "Right, and that was the last step.", "good");
  } else {
    hear(turn.asked === "pair" ? "Right pair." : "Right sum.", "good");
    turn.asked = turn.asked === "pair" ? "sum" : "total";
  }
  showTurn();
  (turn.asked === "pair" ? (part("weights").querySelector("button") ?? part("fresh")) : part("typed")).focus();
}

/** @param {number} at */
function pick(at) {
  if (turn.picked.length === 2) return;
  turn.picked = turn.picked.includes(at) ? [] : [...turn.picked, at];
  part("weights").children[at].ariaPressed = String(turn.picked.includes(at));
  if (turn.picked.length === 2) judge({});
}

// The whole page

const tabs = ["calculate", "check", "practise"];

/** @param {string} name */
function showTab(name) {
  for (const each of tabs) {
    part(each).hidden = each !== name;
    Object.assign(part(`${each}-tab`), { ariaSelected: String(each === name), tabIndex: each === name ? 0 : -1 });
  }
}

function readAddress() {
  const named = new URLSearchParams(`=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`).get("");
  if (named) {
    part("kind").value = named.startsWith("text=") ? "text" : "weights";
    part("problem").value = named.replace(/^text=/, "");
  }
  return solve();
}

function changeProblem() {
  const named = encodeURIComponent(given()).replaceAll("%2C", ",");
  history.replaceState(null, "", `#${part("kind").value === "text" ? "text=" : ""}${named}`);
  solve();
}

for (const [at, name] of tabs.entries()) {
  part(`${name}-tab`).onclick = () => showTab(name);
  part(`${name}-tab`).onkeydown = ({ key }) => {
    const next = tabs.at((at + ({ ArrowRight: 1, ArrowLeft: -1 }[key] ?? 0)) % tabs.length) ?? name;
    if (next === name) return;
    showTab(next);
    part(`${next}-tab`).focus();
  };
}
part("problem").oninput = part("kind").onchange = changeProblem;
part("step").oninput = () => goTo(shownStep());
part("back").onclick = () => goTo(shownStep() - 1);
part("forward").onclick = () => goTo(shownStep() + 1);
part("play").onclick = () => (player ? pause() : play());
part("file").onchange = part("hint").onchange = part("full").onchange = check;
part("answer").oninput = () => {
  part("file").value = "";
  check();
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  part("file").files = event.dataTransfer.files;
  showTab("check");
  check();
};
part("entry").onsubmit = (event) => {
  event.preventDefault();
  judge({ [turn.asked]: part("typed").value });
};
part("again").onclick = practise;
part("fresh").onclick = () => {
  part("kind").value = "weights";
  part("problem").value = Array.from({ length: 6 }, () => 1 + Math.floor(Math.random() * 20)).join(" ");
  changeProblem();
};
addEventListener("hashchange", readAddress);
showTab("calculate");
await readAddress();
part("loading").hidden = true;
part("main").inert = false;

export {};
