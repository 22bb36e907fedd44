import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PDFDocument } from "pdf-lib";
import { cells, desk, fixture, laptop, open, put, read, review, run, weights } from "./support.js";

const script = "<script>document.title = 'ran'</script>";
const photo = readFileSync(fixture("files/photo.png"));
const right = read(fixture("typed/right-handout.txt"));
const homework = (points) => put("hw.toml", `version = 1\ntitle = "HW"\n[[question]]\nweights = [${weights}]\npoints = ${points}\n`);

put("class/studenta_LATE_11_901_photo.png", photo);
put("class/studentb_12_902_scan.pdf", readFileSync(fixture("files/scan.pdf")));
put("class/studentc_13_903_<img src=x onerror=alert(1)>.svg", `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`);
put("class/studentd_14_904_a.html", `<html><body>${script}<pre>${read(fixture("answers.txt"))}</pre></body></html>`);
put("roster.csv", "Student,ID,Section,HW (7)\nPoints Possible,,,14\n" + [..."ABCDE"].map((name, at) => `Student ${name},${11 + at},x,\n`).join(""));
const words = (out) => ["class", ...weights, "--roster", "roster.csv", "--grade-column", "HW", "--out", out];

const accepts = (page, what) => page.getByRole("button", { name: `Accept ${what}` }).waitFor();
const shows = (page, who) => page.getByRole("heading", { name: who, level: 2 }).waitFor();
const column = (page, name) => page.getByLabel(name).evaluateAll((fields) => fields.map(({ value }) => value));
const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

async function find(page, typed) {
  await press(page, "Escape", "f");
  await page.keyboard.type(typed);
  await press(page, "Enter");
  await shows(page, typed);
}

async function reviewing(context, ...words) {
  const server = await review(context, ...words);
  return Object.assign(await open(server.address, laptop), server);
}

test("a photo's mark is in the upload after a restart and a rerun", async (context) => {
  let page = await reviewing(context, ...words("out"));
  await accepts(page, "14 of 14");
  await page.getByLabel("Step 7, running total").fill("156");
  await accepts(page, "13 of 14");
  await page.fill("#comment", "=1+1 <b>is</b> text");
  await page.shoot("review");
  await press(page, "Enter");
  await page.getByText("Saved 11").waitFor();
  await page.kill();

  page = await reviewing(context, "out");
  await shows(page, "12 (Student B)");
  await accepts(page, "14 of 14");
  await press(page, "Enter");
  await shows(page, "13 (Student C)");
  await page.fill("#score", "15");
  await page.getByText("from 0 to 14").waitFor();
  await page.fill("#score", "2,5");
  await press(page, "Enter");
  await page.getByText("Nobody needs a person").waitFor();
  await find(page, "Student D");
  await accepts(page, "13 of 14");
  assert.equal(await page.title(), "Review");
  assert.equal(await page.locator("#exhibits :is(script, svg, img)").count(), 0);

  run("grade", "out");
  assert.match(read("out/canvas-upload.csv"), /A,11,x,13.00\n.*B,12,x,14.00\n.*C,13,x,2.50\n.*D,14,x,13.00\n/);
  assert.match(read("out/decisions.csv"), /\n11,13,'=1\+1 /);
  assert.match(read("out/feedback/11.txt"), /156 ✗[^]*From your marker: =1\+1 <b>is<\/b> text/);
  assert.doesNotMatch(read("out/report.html"), /<b>is|<script|<img/);
});

test("one slip is one edit, since the rows below follow", async (context) => {
  const page = await reviewing(context, ...words("slips"));
  const slips = [
    ["Step 3, running total", "19"],
    ["Step 2, list", "4 5 20 7 6 24"],
    ["Step 3, list", "4 5 20 12 24"],
    ["Step 2, list", "4 5 20 5 24"],
  ];
  for (const [cell, value] of slips) {
    await accepts(page, "14 of 14");
    await page.getByLabel(cell).fill(value);
    await accepts(page, "13 of 14");
    assert.equal(await page.locator(".mistakes li").count(), 1, value);
    await press(page, "u");
  }
  await accepts(page, "14 of 14");
  await page.getByLabel("Step 3, running total").fill("19");
  await accepts(page, "13 of 14");
  assert.deepEqual(await column(page, "running total"), ["0", "4", "9", "19", "31", "52", "93", "158"]);
  await page.getByLabel("Step 6, list").focus();
  await press(page, "b");
  await accepts(page, "9 of 14");
});

test("an essay, a file that cannot be shown and a missing student get no marks from Enter", async (context) => {
  put("odd/s1.txt", "A Huffman code gives short codewords to common symbols.");
  put("odd/s2.heic", Buffer.from("\0\0\0\x18ftypheic\0\0\0\0"));
  put("odd/s3.png", photo.subarray(0, 20));
  put("ids.csv", "s1\ns2\ns3\ns4\n");
  const page = await reviewing(context, "odd", ...weights, "--roster", "ids.csv", "--out", "odd-out");
  await shows(page, "s1");
  for (const [id, text] of [["s1", "short codewords"], ["s2", "cannot be shown"], ["s3", "cannot be shown"], ["s4", "Nothing was handed in"]]) {
    await find(page, id);
    await page.locator("#exhibits").getByText(text).waitFor();
    await page.getByRole("button", { name: "Enter the rows, or a score" }).waitFor();
    await press(page, "Enter");
    await page.getByText("Not saved: enter").waitFor();
  }
  await press(page, "0", "Enter");
  await page.getByText("Saved s4").waitFor();
  assert.deepEqual(read("odd-out/grades.csv").match(/,decided,.*?,/g), [",decided,0,"]);
});

test("a search that starts while the class is loading is not taken for a score", async (context) => {
  ["s1", "s2"].forEach((id) => put(`early/${id}.txt`, "An essay."));
  const { address } = await review(context, "early", ...weights, "--out", "early-out");
  const page = await open("about:blank", laptop);
  const held = new Promise((resolve) => page.route("**/class", resolve, { times: 1 }));
  await page.goto(address);
  await press(page, "f");
  await (await held).continue();
  await page.locator("#exhibits").getByText("An essay").waitFor();
  await press(page, "s", "2", "Enter");
  await shows(page, "s2");
  assert.doesNotMatch(read("early-out/grades.csv"), /decided/);
});

test("a reading is kept with its doubtful line marked, and a typed score keeps its table", async (context) => {
  put("twice/s1.txt", `${right}\nSecond try\n${right.replace("= 92", "= 93").replace("= 157", "= 158")}`);
  const page = await reviewing(context, "twice", ...weights, "--out", "twice-out");
  await accepts(page, "13 of 14");
  assert.match(await page.locator("#exhibits mark").textContent(), /2 5 20 7 3 2 24 2/);
  await page.shoot("review-typed");
  await press(page, "s", "1", "2", "Enter");
  await page.getByText("Saved s1").waitFor();
  assert.match(read("twice-out/feedback/s1.txt"), /93 ✗[^]*Score: 12 of 14/);
});

test("a save over another tab's or a spreadsheet's decision is refused, and shows it", async (context) => {
  const page = await reviewing(context, ...words("tabs"));
  const other = await open(page.address, laptop);
  await Promise.all([accepts(page, "14 of 14"), accepts(other, "14 of 14")]);
  await other.getByLabel("Step 7, running total").fill("156");
  await press(other, "Enter");
  await other.getByText("Saved 11").waitFor();
  await press(page, "Enter");
  await page.getByText("somebody else has decided").waitFor();
  await accepts(page, "13 of 14");

  await press(page, "n");
  await shows(page, "12 (Student B)");
  await accepts(page, "14 of 14");
  put("tabs/decisions.csv", read("tabs/decisions.csv").replace("\n12,,", "\n12,5,"));
  await press(page, "Enter");
  await accepts(page, "5 of 14");
  assert.match(read("tabs/decisions.csv"), /\n11,13,[^]*\n12,5,/);
  await press(page, "m");
  await accepts(page, "14 of 14");
  await press(page, "Enter");
  await page.getByText("Saved 12").waitFor();
  assert.match(read("tabs/decisions.csv"), /\n12,14,/);
});

test("a perfect photo keeps full marks when the points change, and a bare score comes back", async (context) => {
  homework(10);
  let page = await reviewing(context, "class", "--assignment", "hw.toml", "--out", "points");
  await accepts(page, "10 of 10");
  await press(page, "Enter");
  await shows(page, "12");
  await press(page, "7", "Enter");
  await page.getByText("Saved 12").waitFor();
  assert.doesNotMatch(read("points/feedback/12.txt"), /157/);
  await page.kill();
  homework(20);
  page = await reviewing(context, "points");
  await page.getByText(/points have changed.*earlier score was 7/).waitFor();
  assert.match(read("points/grades.csv"), /\n11,.*,decided,20,20,.*\n12,.*,unreadable,,20,/);
});

test("everything is in view, and keys turn, zoom, sort, flag and move without losing a draft", async (context) => {
  const page = await reviewing(context, ...words("keys"));
  await accepts(page, "14 of 14");
  for (const selector of ["#reason", ".frame", ".row:last-of-type", "#accept"]) {
    const { y, height } = await page.locator(selector).boundingBox();
    assert.ok(y >= 0 && y + height <= 768, selector);
  }
  assert.ok(await page.evaluate(() => ["sheet", "exhibits"].map((id) => document.getElementById(id)).every((pane) => pane.scrollHeight <= pane.clientHeight)));
  const shape = async () => (({ width, height }) => ({ width, isWide: width > height }))(await page.locator(".frame").boundingBox());
  const first = await shape();
  await press(page, "+");
  assert.ok((await shape()).width > first.width);
  await press(page, "r");
  assert.notEqual((await shape()).isWide, first.isWide);
  await press(page, "o");
  assert.equal((await column(page, "list"))[1], "2 3 4 5 7 20 24");
  assert.equal(await page.getAttribute("#late", "aria-pressed"), "true");

  await press(page, "ArrowDown", "Tab", "5", "l", "c");
  await page.keyboard.type("Add again.");
  await press(page, "Escape", "n");
  await shows(page, "12 (Student B)");
  await press(page, "p");
  await shows(page, "11 (Student A)");
  await accepts(page, "13 of 14");
  await press(page, "Enter");
  await shows(page, "12 (Student B)");
  await page.getByRole("button", { name: "Add again." }).click();
  await accepts(page, "14 of 14");
  await press(page, "l", "Enter");
  await page.getByText("Saved 12").waitFor();
  const students = JSON.parse(run("grade", "keys", "--format", "json")).students.slice(0, 2);
  assert.deepEqual(students.map(({ score, comment, late }) => [score, comment, late]), [[13, "Add again.", false], [14, "Add again.", true]]);
});

test("six photos all load, fifteen times over", async (context) => {
  for (let at = 0; at < 6; at++) put(`six/s1/${at}.png`, photo);
  for (let round = 0; round < 15; round++) {
    const page = await reviewing(context, "six", ...weights, "--out", "six-out");
    await page.waitForFunction(() => [...document.images].filter((image) => image.naturalWidth > 0).length === 6);
    await Promise.all([page.close(), page.kill()]);
  }
});

test("a form's values are shown without their appearances, and what is left out is said", async (context) => {
  const pdf = await PDFDocument.load(run("worksheet", ...weights, "--format", "pdf"));
  const values = cells(...weights);
  pdf.getForm().getFields().forEach((field, at) => field.setText(values[at]));
  for (let page = 0; page < 22; page++) pdf.addPage();
  put("form/s1/a.pdf", await pdf.save({ updateFieldAppearances: false }));
  for (let at = 0; at < 41; at++) put(`form/s1/note${at}.txt`, "A note.");
  const page = await reviewing(context, "form", ...weights, "--out", "form-out");
  await page.getByText("Nobody needs a person").waitFor();
  await find(page, "s1");
  await page.getByText("first 20 of 23 pages").waitFor();
  await page.getByText("first 40 of 42 files").waitFor();
  assert.deepEqual(await page.locator(".picture span").allTextContents(), values);
  await page.locator(".picture span").last().waitFor();
  await page.shoot("review-form");
});

test("the report's first screen has the to-do list and the charts, and its links open a student", async () => {
  for (let at = 100; at < 220; at++) put(`many/s${at}.txt`, at % 4 ? read(fixture(at % 3 ? "typed/right-handout.txt" : "answers.txt")) : photo);
  put("many/s100.txt", run("worksheet", ...weights, "--format", "pdf"));
  run("grade", "many", ...weights, "--out", "report");
  const page = await open(pathToFileURL(join(desk, "report/report.html")).href, laptop);
  const { y, height } = await page.locator(".overview").boundingBox();
  assert.ok(y + height <= 768 && (await page.evaluate(() => document.body.scrollHeight)) < 6000);
  assert.match(await page.locator(".overview").innerText(), /A photo, a scan or handwriting 29[^]*wholly blank[^]*Students by mistake/);
  assert.doesNotMatch(await page.locator("body").innerText(), /`/);
  await page.getByRole("link", { name: "s100" }).click();
  await page.locator(":target table").waitFor();
});
