import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const binary = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", process.env.PROFILE ?? "debug", "huffcost");
export const weights = "2 5 20 7 3 2 24 2".split(" ");
export const desk = mkdtempSync(join(tmpdir(), "huffcost-"));
export const fixture = (name) => join(root, "fixtures", name);
export const read = (name) => readFileSync(resolve(desk, name), "utf8");
export const run = (...words) => spawnSync(binary, words, { cwd: desk }).stdout;
export const checked = (file, ...problem) => JSON.parse(run("--check", file, ...problem, "--format", "json"));

export function put(name, content) {
  mkdirSync(dirname(join(desk, name)), { recursive: true });
  writeFileSync(join(desk, name), content);
  return join(desk, name);
}

const executablePath = process.env.CHROMIUM ?? String(spawnSync("which", ["chromium"]).stdout).trim();
const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  rmSync(desk, { recursive: true });
});

/** With SCREENSHOTS set to a folder, `page.shoot` saves a picture there. */
export async function open(address, options = {}) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(20_000);
  page.requested = [];
  page.on("request", (request) => page.requested.push(request.url()));
  page.shoot = (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  page.overflows = () => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  await page.goto(address);
  return page;
}

/** Starts `huffcost review`, which is killed when the test ends. */
export async function review(context, ...words) {
  const server = spawn(binary, ["review", ...words, "--no-open"], { cwd: desk });
  const stopped = once(server, "exit");
  const kill = () => (server.kill("SIGKILL"), stopped);
  context.after(kill);
  return { kill, address: String(await once(server.stdout, "data")).trim() };
}

export const laptop = { viewport: { width: 1366, height: 768 } };
export const phone = { viewport: { width: 375, height: 700 } };

/** Every cell of the key after the first row, in reading order. */
export function cells(...problem) {
  const { rows } = JSON.parse(run(...problem, "--format", "json"));
  return rows.slice(1).flatMap((row) => [...row.list, row.total].map(String));
}
