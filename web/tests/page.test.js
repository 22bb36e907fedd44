import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { checked, fixture, open, phone, put, read, root, run, weights } from "./support.js";

const address = pathToFileURL(join(root, "target/web/huffcost.html")).href;
const screens = { desktop: { viewport: { width: 1100, height: 720 } }, phone: { ...phone, colorScheme: "dark" } };

for (const [screen, options] of Object.entries(screens)) {
  test(`calculate, check and practise on a ${screen}`, async () => {
    const page = await open(`${address}#2,5,20`, options);
    const finish = async (part) => {
      assert.equal(await page.overflows(), false);
      await page.shoot(`${part}-${screen}`);
    };
    await page.getByText("Cost: 34 bits").waitFor();
    await page.fill("#problem", "2 x");
    await page.getByText("is not a number").waitFor();
    await page.selectOption("#kind", "text");
    await page.fill("#problem", "ABRACADABRA");
    await page.getByText("Counts: A 5 · B 2 · C 1 · D 1 · R 2").waitFor();
    await page.selectOption("#kind", "weights");
    await page.fill("#problem", weights.join(" "));
    await page.getByText("Cost: 157 bits").waitFor();
    await page.click("#back");
    await page.click("#back");
    assert.deepEqual(await page.locator("#rows mark").allTextContents(), ["9", "12"]);
    await page.waitForFunction(() => document.querySelectorAll("#tree circle").length === 5);
    await finish("calculate");

    await page.press("#calculate-tab", "ArrowRight");
    await page.fill("#answer", read(fixture("answers.txt")));
    await page.getByText("Score: 13 of 14").waitFor();
    assert.doesNotMatch(await page.innerText("#report"), /157/);
    await page.check("#full");
    await page.getByText("total 157").waitFor();
    await finish("check");

    await page.press("#check-tab", "ArrowRight");
    await page.fill("#problem", "5 2 1");
    await page.getByText("Step 1 of 2").waitFor();
    const pick = async (...names) => {
      for (const name of names) await page.locator("#weights").getByRole("button", { name, exact: true }).press("Enter");
    };
    const type = async (value, heard) => {
      await page.fill("#typed", value);
      await page.press("#typed", "Enter");
      await page.locator("#heard").getByText(heard).waitFor();
    };
    await pick("5", "2");
    await page.getByText("not the two smallest").waitFor();
    await pick("2", "1");
    await type("4", "their sum is not 4");
    await finish("practise");
    await type("3", "Right sum");
    await type("3", "On to step 2");
    await pick("5", "3");
    await type("8", "Right sum");
    await type("8", "this step's sum alone");
    await type("11", "last step");
    assert.match(await page.innerText("#task"), /cost is 11\. Slips on the way: 3/);
    assert.deepEqual(page.requested.filter((url) => !/^(file|blob|data):/.test(url)), []);
  });
}

test("the page and the command agree on every file", async () => {
  const page = await open(`${address}#${weights}`);
  await page.getByText("Cost: 157 bits").waitFor();
  await page.click("#check-tab");
  const files = ["typed", "files"].flatMap((folder) => readdirSync(fixture(folder)).map((name) => fixture(`${folder}/${name}`)));
  assert.ok(files.length > 60);
  for (const file of files) {
    await page.setInputFiles("#file", file);
    const { status, score } = checked(file, ...weights);
    const verdict = await page.locator("#verdict:is(.correct, .incorrect, .unreadable)").innerText();
    if (status === "correct" && verdict.startsWith("Another table")) continue;
    assert.match(verdict, new RegExp(score === null ? `^${status}` : `^${status}. Score: ${score} of`, "i"), file);
  }
});

test("a heavy file leaves the page free, and markup stays text", async () => {
  const page = await open(`${address}#${weights}`);
  await page.getByText("Cost: 157 bits").waitFor();
  await page.click("#check-tab");
  await page.setInputFiles("#file", put("heavy.txt", "2 + 2 = 4\n".repeat(300_000)));
  await page.click("#calculate-tab");
  await page.click("#back");
  await page.getByText("Step 6: 20 + 21").waitFor();
  await page.click("#check-tab");
  await page.locator("#verdict.unreadable").waitFor();
  await page.setInputFiles("#file", put("<img src=x>.txt", read(fixture("answers.txt"))));
  await page.locator("#report").getByText("<img src=x>.txt").waitFor();
  assert.equal(await page.locator("#report img").count(), 0);
});

test("an answer is marked against a problem only if the student gave one", async () => {
  const page = await open(address);
  await page.getByText("Cost of the example: 157 bits").waitFor();
  await page.click("#check-tab");
  const example = await page.getAttribute("#answer", "placeholder");
  await page.fill("#answer", example);
  await page.getByText("Correct. Score: 4 of 4").waitFor();
  assert.match(await page.innerText("#against"), /You gave no problem/);

  await page.fill("#answer", `${example}\n\n${read(fixture("answers.txt"))}`);
  await page.getByText("Incorrect. Score: 17 of 18").waitFor();
  await page.fill("#problem", "5 2 1");
  await page.getByText("Another table in your answer has a mistake").waitFor();
  assert.match(await page.innerText("#against"), /the problem above: 5 2 1/);
  assert.doesNotMatch(await page.innerText("#verdict"), /Correct/);
});

test("a text gets its codewords, its bits and its saving, and the steps play", async () => {
  const page = await open(`${address}#text=ABRACADABRA`);
  await page.getByText("Cost: 23 bits").waitFor();
  const bits = String(run("code", "--text", "ABRACADABRA", "--encode", "ABRACADABRA")).trim();
  assert.equal(await page.innerText("#encoded"), bits);
  assert.match(await page.innerText("#code"), /A\s+5\s+0\s+1\s+5[^]*cost 33 bits, so this code saves 30\.3%/);
  await page.click("#play");
  await page.getByText("Nothing is merged yet").waitFor();
  await page.getByText("Step 1: 1 + 1").waitFor();
  await page.getByRole("button", { name: "Pause" }).waitFor();
  await page.getByText("Step 4: 5 + 6").waitFor();
  await page.getByRole("button", { name: "Play" }).waitFor();
  await page.shoot("code");
});

for (const [screen, options] of Object.entries(screens)) {
  test(`a pangram's tree is readable on a ${screen}`, async () => {
    const page = await open(`${address}#text=the quick brown fox jumps over the lazy dog`, options);
    await page.locator("#tree svg").waitFor();
    const scale = await page.locator("#tree svg").evaluate((svg) => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width);
    assert.ok(14 * scale > 11.9, `labels are ${14 * scale} pixels`);
    assert.equal(await page.overflows(), false);
    await page.shoot(`pangram-${screen}`);
  });
}

test("Back needs no new work, however long the text", async () => {
  const page = await open(address);
  await page.selectOption("#kind", "text");
  await page.fill("#problem", "abracadabra ".repeat(20_000));
  await page.getByText("The first 500 characters, encoded").waitFor();
  const circlesStraightAfter = await page.evaluate(() => {
    document.getElementById("back").click();
    return document.querySelectorAll("#tree circle").length;
  });
  assert.equal(circlesStraightAfter, 4);
});

test("the page says that it is loading, and carries its licences", async () => {
  const waiting = await open(address, { javaScriptEnabled: false });
  assert.equal(await waiting.isVisible("#loading"), true);
  const page = await open(address);
  await page.locator("#loading").waitFor({ state: "hidden" });
  assert.equal((await page.textContent("footer pre")).trim(), String(run("licenses")).trim());
});
