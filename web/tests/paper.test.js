import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { desk, laptop, open, put, read, review, root, run, weights } from "./support.js";

const problem = (count) => `version = 1\ntitle = "HW"\n` + `[[question]]\nweights = [${weights}]\n`.repeat(count);
const roster = (most) => `Student,ID,Section,HW (7)\nPoints Possible,,,${most}\n` + [..."ABC"].map((name, at) => `Student ${name},${11 + at},x,\n`).join("");
const accepts = (page, what) => page.getByRole("button", { name: `Accept ${what}` }).waitFor();
const shows = (page, text) => page.getByRole("heading", { name: text, level: 2 }).waitFor();

/** Prints pages with a program that is not ours, as `name-1.jpg` and so on. */
function print(pdf, name, ...options) {
  mkdirSync(join(desk, name, ".."), { recursive: true });
  execFileSync("pdftoppm", ["-jpeg", "-gray", "-r", "150", ...options, pdf, name], { cwd: desk });
}

/** Makes the class's sheets and one for everybody, and returns the words that name the class. */
function setUp(name, questions) {
  put(`${name}.toml`, problem(questions));
  put(`${name}.csv`, roster(14 * questions));
  const words = ["--assignment", `${name}.toml`, "--roster", `${name}.csv`];
  run("worksheet", ...words, "--out", `${name}-sheets`);
  put(`${name}-all.pdf`, run("worksheet", "--assignment", `${name}.toml`, "--format", "pdf"));
  return [...words, "--out", `${name}-out`];
}

async function reviewing(context, ...words) {
  const server = await review(context, ...words);
  return Object.assign(await open(server.address, laptop), server);
}

async function name(page, typed) {
  await shows(page, "Whose page is this?");
  await page.keyboard.type(typed);
  await page.keyboard.press("Enter");
}

test("a loose page is named, a slip is recorded, and both outlast a restart", async (context) => {
  const words = setUp("one", 1);
  print("one-sheets/class.pdf", "one/own", "-l", "1");
  print("one-all.pdf", "one/copy");
  let page = await reviewing(context, "one", "--paper", ...words);
  await shows(page, "Loose: copy-1.jpg, page 1");
  await page.keyboard.press("Enter");
  assert.ok(await page.getByText("Whose page is this?").isVisible(), "Enter alone gives the page to nobody");
  await page.getByAltText("copy-1.jpg, page 1").evaluate((picture) => picture.decode());
  await page.shoot("paper-loose");
  await name(page, "t c");
  await shows(page, "13 (Student C)");
  await accepts(page, "14 of 14");

  const [strip, field] = await Promise.all([page.locator("canvas").nth(4), page.getByLabel("Step 4, list")].map((it) => it.boundingBox()));
  assert.ok(Math.abs(field.y - strip.y - strip.height) < 8, "the values stand directly below their handwriting");
  assert.ok(await page.evaluate(() => document.querySelector(".written:last-of-type").getBoundingClientRect().bottom < innerHeight));
  await page.getByLabel("Step 4, list").fill("9 20 13 24");
  await accepts(page, "13 of 14");
  assert.equal(await page.getByLabel("Step 7, running total").inputValue(), "161");
  await page.keyboard.press("w");
  assert.ok(await page.getByAltText("copy-1.jpg, page 1").isVisible());
  await page.keyboard.press("Enter");
  await page.getByText("Saved 13").waitFor();
  await page.kill();

  page = await reviewing(context, "one-out");
  await shows(page, "11 (Student A)");
  await accepts(page, "14 of 14");
  await page.keyboard.press("Enter");
  await page.getByText("Nobody needs a person").waitFor();
  assert.match(read("one-out/canvas-upload.csv"), /A,11,x,14.00\n(.*B,12,x,\n)?.*C,13,x,13.00\n/);
});

test("a sheet's loose pages are named together, and a page can be moved or set aside", async (context) => {
  const words = setUp("two", 2);
  print("two-all.pdf", "two/copy");
  print("two-sheets/class.pdf", "two/own", "-l", "1");
  const page = await reviewing(context, "two", "--paper", ...words);
  const other = await open(page.address, laptop);
  await shows(other, "Whose page is this?");
  await name(page, "12");
  await shows(page, "Loose: copy-2.jpg");
  await name(page, "");
  await accepts(page, "28 of 28");

  await name(other, "13");
  await other.getByText("somebody else has decided on this page").waitFor();

  await page.keyboard.press("Enter");
  await page.getByText("Page 2 of 2 is missing").waitFor();
  await accepts(page, "14 of 28");
  await page.keyboard.press("g");
  await name(page, "aside");
  await page.getByText("Nobody needs a person").waitFor();
  assert.match(read("two-out/decisions-pages.csv"), /copy-1.jpg,1,12,.*\ncopy-2.jpg,1,12,.*\nown-1.jpg,1,,/);
});

test("a photo of our sheet in a download is shown row by row", async (context) => {
  const words = setUp("lms", 1);
  print("lms-sheets/class.pdf", "lms/studentb_12_902_photo", "-f", "2", "-l", "2");
  const page = await reviewing(context, "lms", ...words);
  await accepts(page, "14 of 14");
  assert.equal(await page.locator("#rows canvas").count(), 8);
  assert.ok(await page.getByRole("button", { name: "Give a page" }).isHidden());
});

test("the example class's photo is marked as the manual says", async (context) => {
  const [submissions, assignment, roster] = ["submissions", "hw7.toml", "roster.csv"].map((name) => join(root, "docs/example", name));
  const page = await reviewing(context, submissions, "--assignment", assignment, "--roster", roster, "--out", "example");
  await accepts(page, "10 of 10");
  await page.getByLabel("Step 3, running total").click();
  await page.keyboard.type("67");
  // The 6 alone gives the same score, so the score does not show that the 7 has been marked.
  const lastTotal = await page.getByLabel("Step 7, running total").elementHandle();
  await page.waitForFunction((field) => field.value === "363", lastTotal);
  await accepts(page, "9.29 of 10");
  assert.equal(await page.getByLabel("Step 7, running total").inputValue(), "363");
  await page.shoot("review-example");
  await page.keyboard.press("Enter");
  await shows(page, "Nobody needs a person");
  assert.match(read("example/canvas-upload.csv"), /1004,.*,9\.29/);
});
