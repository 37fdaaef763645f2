// Loads the modules that `source_maps.rs` has put in the current folder.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { launch } from "./browser.mjs";

// A browser takes no module from a file's address.
const server = createServer(({ url }, response) => {
  const isModule = url.endsWith(".mjs");
  response.setHeader("content-type", isModule ? "text/javascript" : "text/html");
  response.end(isModule ? readFileSync(`.${url}`) : "<!doctype html>");
});
await once(server.listen(0, "127.0.0.1"), "listening");
const page = await launch();
await page.visit(`http://127.0.0.1:${server.address().port}/`);

const failure = `import("./fails.mjs").then(({ main, CPError }) => {
  try { main(); } catch (error) { return [error instanceof CPError, error.message]; }
})`;
assert.deepEqual(await page.read(failure), [true, "src/deep.lib:3:36: division by zero"]);

await page.read(`import("./page.mjs").then(({ main }) => { document.documentElement.innerHTML = main(); })`);
assert.match(await page.read("document.body.innerText"), /climbs to 9232 and lands after 111 steps/);
assert.equal(await page.read("document.querySelector('svg polyline').points.length"), 112);
assert.equal(await page.read("[...document.querySelectorAll('svg rect')].filter((bar) => bar.getBBox().width).length"), 40);

assert.deepEqual(page.errors, []);
await page.close();
server.close();
