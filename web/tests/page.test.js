import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { checked, fixture, open, phone, put, read, root, weights } from "./support.js";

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
