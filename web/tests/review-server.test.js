import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { put, read, review, run, weights } from "./support.js";

for (let at = 10; at < 50; at++) put(`class/s${at}.txt`, "See my paper.");
const words = (out) => ["class", ...weights, "--out", out];
const graded = (out) => JSON.parse(run("grade", out, "--format", "json")).students;
const versionOf = async (address, student) => (await (await fetch(`${address}student/${student}`)).json()).version;

async function decide(address, student, comment, replaces) {
  const form = { replaces: replaces ?? (await versionOf(address, student)), tables: [], score: "1", comment, late: false };
  return fetch(`${address}decide/${student}`, { method: "POST", body: JSON.stringify(form) });
}

test("it answers nobody who lacks the token or names another host", async (context) => {
  const { address } = await review(context, ...words("closed"));
  const status = (url, headers) => new Promise((resolve) => get(url, { headers }, (reply) => resolve(reply.resume().statusCode)));
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  assert.equal(await status(`${address}class`), 200);
  assert.equal(await status(new URL("/class", address)), 403);
  assert.equal(await status(`${address}class`, { host: "example.test" }), 403);
  assert.match((await fetch(address)).headers.get("content-security-policy"), /default-src 'none'; script-src 'self'/);
});

test("a stalled request holds up no other, and a huge one is refused", async (context) => {
  const { address } = await review(context, ...words("stalled"));
  const { host, port, pathname } = new URL(address);
  const stalled = connect(Number(port), "127.0.0.1").on("error", () => {});
  await once(stalled, "connect");
  stalled.write(`POST ${pathname}decide/0 HTTP/1.1\r\nHost: ${host}\r\nContent-Length: 5000\r\n\r\n{`);
  assert.ok((await decide(address, 0, "saved")).ok);
  stalled.destroy();
  assert.equal((await fetch(`${address}mark/0`, { method: "POST", body: " ".repeat(17 << 20) })).status, 413);
});

test("two processes saving at once lose no decision that they confirmed", async (context) => {
  const servers = [await review(context, ...words("shared")), await review(context, "shared")];
  const marking = async ({ address }, marker) => {
    for (let student = marker; student < 39; student += 2) assert.ok((await decide(address, student, `marker ${marker}`)).ok);
  };
  await Promise.all(servers.map(marking));
  const seen = await versionOf(servers[0].address, 39);
  const replies = await Promise.all(servers.map(({ address }, marker) => decide(address, 39, `marker ${marker}`, seen)));
  assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 409]);
  assert.equal(read("shared/grades.csv").match(/,decided,/g).length, 40);
  const comments = graded("shared").map(({ comment }) => comment);
  assert.deepEqual(comments, comments.map((_, at) => `marker ${at < 39 ? at % 2 : replies.findIndex(({ ok }) => ok)}`));
});

test("a review does not write over a later run that added students", async (context) => {
  const { address } = await review(context, ...words("grown"));
  put("late/s99.txt", "Sorry.");
  run("grade", "grown", "--also", "late");
  assert.match(await (await decide(address, 0, "")).text(), /graded again/);
  assert.match(read("grown/grades.csv"), /s99/);
});

test("killing it in the middle of a save loses nothing that it said was saved", async (context) => {
  for (let round = 0; round < 12; round++) {
    const { address, kill } = await review(context, ...words("killed"));
    let saved = 0;
    assert.ok((await decide(address, 0, `save ${saved}`)).ok);
    const saving = (async () => {
      while (saved < 500 && (await decide(address, 0, `save ${saved + 1}`)).ok) saved++;
    })().catch(() => {});
    await sleep(5 + round * 3);
    await kill();
    await saving;
    const { comment } = graded("killed")[0];
    assert.ok([`save ${saved}`, `save ${saved + 1}`].includes(comment), comment);
  }
});
