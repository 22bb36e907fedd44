/** @typedef {{list: string[], merged: string[], taken: number[], sum: string | null, sumAt: number | null, total: string}} Row */

const SECONDS = 10;
/** One byte more than the library takes, so that it names its own limit. */
const LARGEST_FILE = 50 * 2 ** 20 + 1;
/** A longer table would be slow to draw, and of no use to read. */
const MOST_ROWS = 200;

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
      const request = { problem: part("problem").value, is_text: part("kind").value === "text", ...job };
      worker.postMessage({ program, request, file });
    });
}

const [askSteps, askTree, askMarks, askHint] = [line(), line(), line(), line()];
/** @param {string} text */
const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
/** @type {Row[]} */
let rows = [];

// Calculate

async function solve() {
  /** @type {{error?: string, cost: string, symbols: string[], rows?: Row[]}} */
  const solved = await askSteps({ job: "solve" });
  const isEmpty = part("problem").value === "";
  rows = solved.rows && solved.rows.length <= MOST_ROWS ? solved.rows : [];
  part("fault").textContent = solved.error && !isEmpty ? sentence(solved.error) : "";
  part("cost").textContent = solved.error ? "" : `Cost: ${solved.cost} bits`;
  const counts = part("kind").value === "text" ? rows[0]?.list.map((count, at) => `${solved.symbols[at]} ${count}`) : [];
  const note = solved.error || rows.length > 0 ? "" : `With more than ${MOST_ROWS} weights, only the cost is shown.`;
  part("symbols").textContent = counts?.length ? `Counts: ${counts.join(" · ")}` : note;
  part("solution").hidden = rows.length === 0;
  part("step").max = String(rows.length - 1);
  showStep(rows.length - 1);
  practise();
  check();
}

/** @param {number} wanted */
async function showStep(wanted) {
  if (rows.length === 0) return;
  const step = Math.max(0, Math.min(wanted, rows.length - 1));
  const { merged, sum, total, taken } = rows[step];
  part("step").value = String(step);
  part("back").ariaDisabled = String(step === 0);
  part("forward").ariaDisabled = String(step === rows.length - 1);
  part("merge").textContent = sum
    ? `Step ${step}: ${merged.join(" + ")} = ${sum}, and the total is ${rows[step - 1].total} + ${sum} = ${total}.`
    : "Nothing is merged yet, so the total is 0.";
  const lines = rows.map((row, index) => {
    const weights = row.list.flatMap((weight, at) => {
      const tag = index === step - 1 && taken.includes(at) ? "mark" : at === row.sumAt ? "b" : "span";
      return [make(tag, {}, weight), " "];
    });
    const cells = [make("td", {}, String(index)), make("td", {}, ...weights), make("td", { className: "number" }, row.total)];
    return make("tr", { ariaCurrent: index === step ? "step" : null, onclick: () => showStep(index) }, ...cells);
  });
  part("rows").replaceChildren(...lines);
  part("tree").innerHTML = (await askTree({ job: "tree", step })).svg ?? "";
}

// Check

async function check() {
  const chosen = part("file").files?.[0];
  const isEmpty = !chosen && part("answer").value.trim() === "";
  part("report").replaceChildren();
  part("verdict").className = "result";
  part("verdict").textContent = isEmpty ? "" : "Reading…";
  const file = new Uint8Array(await (chosen ?? new Blob([part("answer").value])).slice(0, LARGEST_FILE).arrayBuffer().catch(() => new ArrayBuffer(0)));
  const feedback = part("full").checked ? "full" : "hint";
  /** @type {{error?: string, status: string, summary: string, html: string}} */
  const marked = await askMarks({ job: "check", name: chosen?.name ?? "answer", feedback }, file);
  if (isEmpty) return;
  part("verdict").classList.add(marked.error ? "unreadable" : marked.status);
  part("verdict").textContent = marked.error ? `Not marked. ${sentence(marked.error)}` : marked.summary;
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
  const given = new URLSearchParams(`=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`).get("");
  if (given) {
    part("kind").value = given.startsWith("text=") ? "text" : "weights";
    part("problem").value = given.replace(/^text=/, "");
  }
  solve();
}

function changeProblem() {
  const given = encodeURIComponent(part("problem").value).replaceAll("%2C", ",");
  history.replaceState(null, "", `#${part("kind").value === "text" ? "text=" : ""}${given}`);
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
part("step").oninput = () => showStep(Number(part("step").value));
part("back").onclick = () => showStep(Number(part("step").value) - 1);
part("forward").onclick = () => showStep(Number(part("step").value) + 1);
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
readAddress();

export {};
