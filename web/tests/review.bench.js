// How long the marker waits between Enter and the next student, in a class of 120 with 25 photos.

import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { command, makeClass } from "./large-class.js";
import { laptop, open, review } from "./support.js";

/** In milliseconds: about the least that a marker looks at a photo. */
const LOOK = 1000;
const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1];

test("from Enter to the next student", async (context) => {
  await makeClass();
  const { address } = await review(context, ...command);
  const page = await open(address, laptop);
  const [waits, alone] = [[], []];
  await page.getByRole("button", { name: "Accept 10 of 10" }).waitFor();
  for (let photo = 1; photo < 25; photo++) {
    await sleep(LOOK);
    waits.push(await page.evaluate(async () => {
      const text = (id) => document.getElementById(id).textContent;
      const [who, start] = [text("who"), performance.now()];
      document.getElementById("accept").click();
      while (text("who") === who || !text("accept").includes("10 of 10")) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return performance.now() - start;
    }));
  }
  for (let photo = 0; photo < 24; photo++) {
    alone.push(await page.evaluate(async (student) => {
      const start = performance.now();
      await Object.assign(new Image(), { src: `exhibit/${student}/0/0` }).decode();
      return performance.now() - start;
    }, 4 * photo));
  }
  const ms = (time) => `${Math.round(time)} ms`;
  console.log(`Enter to the next student: median ${ms(median(waits))}, slowest ${ms(Math.max(...waits))}`);
  console.log(`Loading one photo alone: median ${ms(median(alone))}. Ratio ${(median(waits) / median(alone)).toFixed(2)}x`);
});
