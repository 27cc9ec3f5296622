// The playground's build, in Chromium, as an implementation: dash-conform --worker 'node site/worker.mjs --worker'

import { readdirSync, readlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { serve } from "../adapters/javascript/adapter.mjs";
import { launch, serveSite } from "./browser.mjs";

/** @import { Request } from "./assets/runner.mjs" */

/** Copies the names under `folder` into the request. @type {(request: Request, folder: string) => void} */
function copyFolder(request, folder) {
  for (const entry of readdirSync(join(request.top, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) request.links.push([path, readlinkSync(join(request.top, path))]);
    else request[entry.isDirectory() ? "dirs" : "files"].push(path);
    if (entry.isDirectory()) copyFolder(request, path);
  }
}

/** Runs in the page. @param {Request} request */
async function runInPage(request) {
  /** @type {typeof import("./assets/runner.mjs")} */
  const { run } = await import(new URL("assets/runner.mjs", location.href).href);
  const output = { stdout: "", stderr: "" };
  const { exit, failure } = await run(request, (pieces) => {
    for (const { stream, text } of pieces) output[stream === "stdout" ? "stdout" : "stderr"] += text;
  });
  if (exit === undefined) throw new Error(failure);
  return { ...output, exit };
}

const address = await serveSite();
const page = await (await launch()).newPage();
await page.goto(`${address}playground.html#program=`);
await page.getByText("Exit status 0").waitFor();

await serve(({ program, stdin, directory, env }) => {
  // A case may start through a link. The copy must then hold both the link and its target.
  const spelt = env.PWD ?? directory;
  let top = directory;
  while (relative(top, spelt).startsWith("..")) top = dirname(top);
  const folder = { top, start: relative(top, spelt), home: env.HOME ?? null, dirs: [], files: [], links: [] };
  const request = { program, stdin, whole: true, ...folder };
  copyFolder(request, "");
  return page.evaluate(runInPage, request);
});
