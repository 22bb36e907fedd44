// A Canvas class of 120: 25 photos, 4 more that need a person, 4 missing, and typed work.

import { open, put, run } from "./support.js";

export const command = ["class", "--assignment", "hw.toml", "--roster", "roster.csv", "--out", "results"];

/** A phone's 12-megapixel photo of `lines` on grainy paper, as a JPEG. */
async function photo(page, lines, isSideways) {
  const encoded = await page.evaluate(([lines, isSideways]) => {
    const canvas = Object.assign(document.createElement("canvas"), isSideways ? { width: 4000, height: 3000 } : { width: 3000, height: 4000 });
    const pen = canvas.getContext("2d");
    const grain = pen.createImageData(500, 500);
    grain.data.forEach((_, at) => (grain.data[at] = at % 4 === 3 ? 255 : 228 - 6 * (at % 4) + (((at >> 2) * (at >> 2) * 7919) % 23)));
    for (let tile = 0; tile < 64; tile++) pen.putImageData(grain, 500 * (tile % 8), 500 * (tile >> 3));
    if (isSideways) pen.setTransform(0, -1, 1, 0, 0, 3000);
    pen.rotate(0.02);
    Object.assign(pen, { font: "italic 125px cursive", fillStyle: "#1d2a5a" });
    lines.forEach(([list, total], row) => (pen.fillText(list, 300, 600 + 300 * row), pen.fillText(total, 2400, 600 + 300 * row)));
    return canvas.toDataURL("image/jpeg", 0.9).split(",")[1];
  }, [lines, isSideways]);
  return Buffer.from(encoded, "base64");
}

/** Every fifth photo has a total that is 1 too high from step 4 on. */
export async function makeClass() {
  put("hw.toml", 'version = 1\ntitle = "Homework 7"\nseed = "autumn"\n[[question]]\nrandom = { symbols = 8, min = 1, max = 30 }\npoints = 10\n');
  const ids = Array.from({ length: 120 }, (_, at) => 1001 + at);
  put("roster.csv", "Student,ID,SIS Login ID,Section,Homework 7 (7)\nPoints Possible,,,,10\n" + ids.map((id) => `"${id}, Student",${id},s${id},A,\n`).join(""));
  const page = await open("about:blank");
  for (const [at, id] of ids.entries()) {
    const { rows } = JSON.parse(run("--assignment", "hw.toml", "--student", String(id), "--format", "json"));
    const lines = (from) => rows.map(({ list, total }, step) => [`[${list.join("  ")}]`, String(total + (step >= from))]);
    const typed = (from) => lines(from).map((line) => line.join(" total = ") + "\n").join("");
    const hand = (name, content) => put(`class/${id}student_${at === 8 ? "LATE_" : ""}${id}_${80000 + id}_${name}`, content);
    if (at % 4 === 0 && at < 100) hand("photo.jpg", await photo(page, lines(at % 20 === 8 ? 4 : 9), at % 48 === 12));
    else if (at === 101) hand("essay.txt", "A Huffman code gives short codewords to common symbols.\n");
    else if (at === 102) hand("photo.heic", Buffer.from("\0\0\0\x18ftypheic\0\0\0\0"));
    else if (at === 103 || at === 105) hand("hw.txt", typed(9) + "\nSecond try:\n" + typed(6));
    else if (at === 106) hand("sheet.pdf", run("worksheet", "--assignment", "hw.toml", "--student", String(id), "--format", "pdf"));
    else if (at < 116) hand("hw.txt", typed(at % 6 === 1 ? 1 + (at % 7) : 9));
  }
  await page.close();
}
