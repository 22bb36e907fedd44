import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { binary, desk, fixture, open, put, read, run, weights } from "./support.js";

const script = "<script>document.title = 'ran'</script>";
put("class/studenta_11_901_photo.png", readFileSync(fixture("files/photo.png")));
put("class/studentb_12_902_scan.pdf", readFileSync(fixture("files/scan.pdf")));
put("class/studentc_13_903_<img src=x onerror=alert(1)>.svg", `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`);
put("class/studentd_14_904_a.html", `<html><body>${script}<pre>${read(fixture("answers.txt"))}</pre></body></html>`);
put("roster.csv", "Student,ID,Section,HW (7)\nPoints Possible,,,14\n" + [..."ABCD"].map((name, at) => `Student ${name},${11 + at},x,\n`).join(""));
const words = (out) => ["class", ...weights, "--roster", "roster.csv", "--grade-column", "HW", "--out", out];

async function review(context, out) {
  const server = spawn(binary, ["review", ...words(out), "--no-open"], { cwd: desk });
  const stopped = once(server, "exit");
  const kill = () => (server.kill("SIGKILL"), stopped);
  context.after(kill);
  return { kill, address: String(await once(server.stdout, "data")).trim() };
}

test("a photo's mark is in the upload after a restart and a rerun", async (context) => {
  const first = await review(context, "out");
  let page = await open(first.address);
  await page.getByRole("button", { name: "Accept 14 of 14" }).waitFor();
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth > 0);
  await page.getByLabel("Step 7, running total").fill("156");
  await page.getByRole("button", { name: "Accept 13 of 14" }).waitFor();
  await page.fill("#comment", "=1+1 <b>is</b> text");
  await page.shoot("review");
  await page.keyboard.press("Enter");
  await page.getByText("Saved 11").waitFor();
  await first.kill();

  page = await open((await review(context, "out")).address);
  await page.getByRole("heading", { name: "12 (Student B)" }).waitFor();
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth > 0);
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "13 (Student C)" }).waitFor();
  await page.fill("#score", "15");
  await page.getByText("from 0 to 14").waitFor();
  await page.fill("#score", "2,5");
  await page.keyboard.press("Enter");
  await page.getByText("Nobody needs a person").waitFor();
  await page.selectOption("#students", "3");
  await page.getByRole("button", { name: "Accept 13 of 14" }).waitFor();
  assert.equal(await page.title(), "Review");
  assert.equal(await page.locator("#exhibits :is(script, svg, img)").count(), 0);

  run("grade", ...words("out"));
  assert.match(read("out/canvas-upload.csv"), /A,11,x,13.00\n.*B,12,x,14.00\n.*C,13,x,2.50\n.*D,14,x,13.00\n/);
  assert.match(read("out/decisions.csv"), /\n11,13,'=1\+1 /);
  assert.match(read("out/feedback/11.txt"), /156 ✗[^]*From your marker: =1\+1 <b>is<\/b> text/);
  assert.doesNotMatch(read("out/report.html"), /<b>is|<script|<img/);
});

test("it answers nobody who lacks the token or names another host", async (context) => {
  const { address } = await review(context, "closed");
  const status = (url, headers) => new Promise((resolve) => get(url, { headers }, (reply) => resolve(reply.resume().statusCode)));
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  assert.equal(await status(`${address}class`), 200);
  assert.equal(await status(new URL("/class", address)), 403);
  assert.equal(await status(`${address}class`, { host: "example.test" }), 403);
});

test("killing it in the middle of a save loses nothing that it said was saved", async (context) => {
  for (let round = 0; round < 12; round++) {
    const { address, kill } = await review(context, "killed");
    const decide = (count) => fetch(`${address}decide/0`, { method: "POST", body: JSON.stringify({ rows: [], score: "1", comment: `save ${count}` }) });
    let saved = 0;
    assert.ok((await decide(saved)).ok);
    const saving = (async () => {
      while (saved < 500 && (await decide(saved + 1)).ok) saved++;
    })().catch(() => {});
    await sleep(5 + round * 3);
    await kill();
    await saving;
    const { comment } = JSON.parse(run("grade", ...words("killed"), "--format", "json")).students[0];
    assert.ok([`save ${saved}`, `save ${saved + 1}`].includes(comment), comment);
  }
});
