const sheet = /** @type {HTMLElement} */ (document.getElementById("sheet"));

/** @param {string} id @param {string} message */
function say(id, message) {
  document.getElementById(id)?.replaceChildren(message);
}

/** A line of the sheet with what was typed in place of each field. @param {Node} node @returns {string} */
function typed(node) {
  if (node instanceof HTMLInputElement) return node.value.trim();
  return node.hasChildNodes() ? [...node.childNodes].map(typed).join("") : (node.textContent ?? "");
}

function save() {
  const text = [...sheet.querySelectorAll("h2, .step")].map(typed).join("\n") + "\n";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  link.download = "answers.txt";
  link.click();
  say("saved", "Hand in answers.txt from your downloads.");
}

// If a page on the disk asks for its storage at once, Chromium now and then gives it an empty one that
// keeps nothing. So the page first waits for an answer from the browser. Any lock, granted or not, is one.
const browserAnswered = navigator.locks?.request("huffcost", () => {}).catch(() => {});

/** @param {(storage: Storage) => void} use */
async function withStorage(use) {
  await browserAnswered;
  try {
    use(localStorage);
  } catch {
    say("saved", "This browser will not keep your work, so save it before you leave.");
  }
}

/** @param {string} name What the typed values are kept under. */
function start(name) {
  for (const [index, field] of [...sheet.querySelectorAll("input")].entries()) {
    // The attribute is what a saved copy of the page holds.
    const copyToAttribute = () => field.setAttribute("value", field.value);
    withStorage((storage) => {
      field.value = storage.getItem(`${name} ${index}`) ?? field.value;
      copyToAttribute();
    });
    field.addEventListener("input", () => {
      copyToAttribute();
      withStorage((storage) => storage.setItem(`${name} ${index}`, field.value));
    });
  }
  document.getElementById("save")?.addEventListener("click", save);
}

/** The text that was sealed with `key`, if any was. @param {HTMLElement} form @param {string} key */
async function unseal(form, key) {
  /** @param {number} index */
  const block = async (index) => {
    const text = new TextEncoder().encode(`${form.dataset.salt}\n${key}\n${index}`);
    return [...new Uint8Array(await crypto.subtle.digest("SHA-256", text))];
  };
  /** @type {Record<string, string>} */
  const sealed = JSON.parse(document.getElementById("sheets")?.textContent ?? "{}");
  const name = (await block(0)).map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const bytes = sealed[name]?.match(/../g)?.map((digits) => parseInt(digits, 16));
  if (!bytes) return undefined;
  const blocks = Array.from({ length: Math.ceil(bytes.length / 32) }, (_, index) => block(index + 1));
  const mask = (await Promise.all(blocks)).flat();
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte, at) => byte ^ mask[at]));
}

/** @param {HTMLElement} form @param {string} typedId */
async function open(form, typedId) {
  if (!crypto.subtle) return say("unknown", "Open this page from an https address, or from your own disk.");
  const id = typedId.trim().replace(/^#+/, "").toLowerCase();
  const secret = await unseal(form, id);
  const body = secret && (await unseal(form, secret));
  if (!body) return say("unknown", "There is no sheet for that id. Try another of yours, or ask your instructor.");
  sheet.innerHTML = body;
  sheet.querySelector("h2")?.after(Object.assign(document.createElement("p"), { textContent: `For ${id}` }));
  history.replaceState(null, "", `#${encodeURIComponent(id)}`);
  start(`huffcost ${secret}`);
  sheet.querySelector("input")?.focus();
}

const form = document.getElementById("who");
if (form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    open(form, form.querySelector("input")?.value ?? "");
  });
  addEventListener("hashchange", () => location.reload());
  if (location.hash) open(form, decodeURIComponent(location.hash.slice(1)));
} else {
  start(`huffcost ${sheet.textContent}`);
}
