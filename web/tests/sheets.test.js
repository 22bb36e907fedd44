import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PDFDocument, StandardFonts } from "pdf-lib";
import { cells, checked, desk, open, phone, put, read, run, weights } from "./support.js";

const withSlip = (values) => values.with(-1, "1");

test("the HTML sheet is typed in, reloaded, saved and printed", async () => {
  const page = await open(pathToFileURL(put("sheet.html", run("worksheet", ...weights, "--format", "html"))).href, phone);
  await page.locator("input").first().focus();
  for (const value of withSlip(cells(...weights))) {
    await page.keyboard.type(value);
    await page.keyboard.press("Tab");
  }
  await page.reload();
  await page.locator('input[value="1"]').waitFor({ state: "attached" });
  assert.equal(await page.overflows(), false);
  await page.shoot("sheet");
  const [download] = await Promise.all([page.waitForEvent("download"), page.press("#save", "Enter")]);
  for (const file of [await download.path(), put("printed.pdf", await page.pdf()), put("copy.html", await page.content())]) {
    assert.equal(checked(file, ...weights).score, 13, file);
  }
});

test("a sheet waits for a slow browser before it uses its storage, and keeps what is typed meanwhile", async () => {
  const page = await open(pathToFileURL(put("slow.html", run("worksheet", ...weights, "--format", "html"))).href);
  await page.addInitScript(() => {
    const storage = localStorage;
    navigator.locks.request = () => new Promise((answer) => (window.answer = answer));
    Object.defineProperty(window, "localStorage", { get: () => ((window.usedStorage = true), storage) });
  });
  await page.reload();
  await page.locator("input").first().fill("42");
  assert.equal(await page.evaluate(() => window.usedStorage), undefined);
  await page.evaluate(() => window.answer());
  assert.deepEqual(await page.evaluate(() => Object.values(localStorage)), ["42"]);
});

test("on a phone, a sheet's lists keep to one line, its symbols are in view, and it asks for a keypad", async () => {
  const sheet = (...problem) => pathToFileURL(put("phone.html", run("worksheet", ...problem, "--format", "html"))).href;
  const page = await open(sheet("--text", "mississippi river"), phone);
  const tops = await page.locator(".step").nth(1).locator(".list input").evaluateAll((all) => all.map((it) => it.offsetTop));
  assert.deepEqual([tops.length, new Set(tops).size], [7, 1]);
  assert.ok(await page.locator(".scrolls, .list").evaluateAll((all) => all.every((it) => it.scrollWidth <= it.clientWidth)));
  await page.shoot("sheet-symbols");
  for (const [problem, mode] of [["1 2 3", "numeric"], ["0.5 0.25 0.25", "decimal"], ["1/2 1/4 1/4", "text"]]) {
    await page.goto(sheet(problem));
    assert.equal(await page.locator("input").first().getAttribute("inputmode"), mode);
  }
});

test("the form is filled in by another program, saved and flattened", async () => {
  for (const problem of [weights, "1/2 1/3 1/12 1/12".split(" "), Array.from({ length: 24 }, (_, at) => String(7 + ((at * 37) % 101)))]) {
    const pdf = await PDFDocument.load(run("worksheet", ...problem, "--format", "pdf"));
    const { max_score: most, score } = checked(put("blank.pdf", await pdf.save()), ...problem);
    assert.equal(score, 0);
    const values = withSlip(cells(...problem));
    for (const [at, field] of pdf.getForm().getFields().entries()) field.setText(values[at]);
    assert.equal(checked(put("bare.pdf", await pdf.save({ updateFieldAppearances: false })), ...problem).score, most - 1);
    assert.equal(checked(put("filled.pdf", await pdf.save()), ...problem).score, most - 1);
    pdf.getForm().flatten();
    assert.equal(checked(put("flat.pdf", await pdf.save()), ...problem).score, most - 1);
  }
});

test("200 sheets with numbers anywhere inside their boxes are read rightly", async () => {
  let state = 157;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let sheet = 0; sheet < 200; sheet++) {
    const problem = Array.from({ length: 4 + (sheet % 6) }, () => String(1 + Math.floor(random() * 30)));
    const pdf = await PDFDocument.load(run("worksheet", ...problem, "--format", "pdf"));
    const [font, values] = [await pdf.embedFont(StandardFonts.Helvetica), sheet % 2 ? withSlip(cells(...problem)) : cells(...problem)];
    for (const [at, field] of pdf.getForm().getFields().entries()) {
      const [box, size] = [field.acroField.getWidgets()[0].getRectangle(), 8 + random() * 3];
      const x = box.x + random() * (box.width - font.widthOfTextAtSize(values[at], size));
      pdf.getPage(0).drawText(values[at], { x, y: box.y + random() * (box.height - 0.72 * size), size, font });
    }
    // A sheet that was printed to PDF first has boxes, but no fields.
    if (sheet % 4 < 2) pdf.getPage(0).node.delete(pdf.context.obj("Annots"));
    const report = checked(put("typed.pdf", await pdf.save({ updateFieldAppearances: false })), ...problem);
    assert.equal(report.score, report.max_score - (sheet % 2), `sheet ${sheet}: ${report.reason}`);
  }
});

test("class.html gives each student their own sheet, and shows nobody's id", async () => {
  put("hw.toml", 'version = 1\nseed = "spring"\n[[question]]\nrandom = { symbols = 6, min = 1, max = 30 }\n');
  put("roster.csv", "Student,ID,SIS User ID,SIS Login ID,Section\nStudent One,7001,5501,user01,A\n学生二,7002,7001,user02,A\n");
  run("worksheet", "--assignment", "hw.toml", "--roster", "roster.csv", "--out", "hw");
  assert.doesNotMatch(read("hw/class.html"), /user0|Student One|spring|occurrences/);
  assert.equal((await PDFDocument.load(readFileSync(join(desk, "hw/class.pdf")))).getPageCount(), 2);
  const address = pathToFileURL(join(desk, "hw/class.html")).href;
  const page = await open(address, phone);
  // One student's number is the other's id, so it could open the wrong sheet.
  await page.fill("#id", "7001");
  await page.press("#id", "Enter");
  await page.getByText("no sheet for that id").waitFor();
  await page.fill("#id", " USER02 ");
  await page.press("#id", "Enter");
  await page.getByText("For user02").waitFor();
  const problem = ["--assignment", "hw.toml", "--student", "7002"];
  for (const value of cells(...problem)) {
    await page.keyboard.type(value);
    await page.keyboard.press("Tab");
  }
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  assert.equal(checked(await download.path(), ...problem).status, "correct");
  for (const id of ["user01", "5501", "7002"]) await (await open(`${address}#${id}`)).getByText(`For ${id}`).waitFor();
});
