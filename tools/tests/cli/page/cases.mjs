// Uses the pages that `exploring.rs` has put in the current folder.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { launch } from "./browser.mjs";

const page = await launch();
const linesOf = (/** @type {string} */ path) => readFileSync(path, "utf8").replace(/\n$/, "").split("\n");
const texts = (/** @type {string} */ selector) =>
  page.read(`[...document.querySelectorAll(${JSON.stringify(selector)})].map((node) => node.textContent)`);
const chosen = async () => (await texts("[aria-selected=true] > :nth-child(2)"))[0];

// Program text stays text, in every view.
await page.open("hostile.html");
const source = linesOf("<i>&.cp");
assert.deepEqual(await texts("h1, title"), ["<i>&.cp · fiplus explore", "fiplus <i>&.cp"]);
await page.press("Home");
assert.deepEqual(await texts(".line:first-child:not(.absent)"), source);
await page.press("s");
assert.deepEqual(await texts("section:first-child .line"), source);
assert.equal((await texts("section:first-child .string"))[0], source[1]);
assert.deepEqual((await texts("h3")).slice(1).map((title) => title.slice(0, 3)), ["-O0", "-O1", "-O2"]);
assert.equal(await page.read("window.escaped ?? document.querySelectorAll('img, i').length"), 0);

// The theme follows the system until a key changes it.
const isDark = async () => (await page.read("getComputedStyle(document.body).backgroundColor")).match(/\d+/)[0] < 128;
for (const value of ["light", "dark"]) {
  await page.send("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value }] });
  assert.equal(await isDark(), value === "dark");
}
await page.press("t");
assert.equal(await isDark(), false);

// The list is the schedule, and the keys move through it.
await page.open("long.html", "#-O2/parse/ir");
const schedule = linesOf("passes.txt").map((line) => line.split(" ")[1]);
assert.deepEqual(await texts("#passes .pass > :nth-child(2)"), schedule);
await page.press("k", "j", "ArrowDown");
assert.equal(await chosen(), schedule[2]);
await page.press("Home", "J");
assert.equal(await chosen(), "parameters");
await page.press("End", "j");
assert.equal(await chosen(), schedule.at(-1));

// The IR is the dump. Only what is in view is highlighted, which keeps a long program quick.
await page.press("1", "End");
while ((await chosen()) !== "saturate") await page.press("k");
assert.deepEqual(await texts(".line"), linesOf("saturate.txt"));
const highlighted = (await texts(".line:has(span)")).length;
assert.ok(highlighted > 0 && highlighted <= 120 && linesOf("saturate.txt").length > 300, `${highlighted} highlighted`);

// Unfolded, the two sides of the diff are the two dumps.
await page.press("d", "n", "n");
assert.equal(await page.read("[...document.querySelectorAll('.change')].indexOf(document.querySelector('.current'))"), 1);
assert.notDeepEqual(await texts(".changed"), []);
await page.read("document.querySelectorAll('.fold').forEach((fold) => fold.click())");
assert.deepEqual(await texts(".line:first-child:not(.absent)"), linesOf("workers.txt"));
assert.deepEqual(await texts(".line:last-child:not(.absent)"), linesOf("saturate.txt"));
assert.equal(await page.read("location.hash"), "#-O1/saturate/diff");

assert.deepEqual(page.errors, []);
assert.deepEqual(page.requests.filter((url) => !url.startsWith("data:")).map((url) => url.split("/").at(-1)), ["hostile.html", "long.html"]);
await page.close();
