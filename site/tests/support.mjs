import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, serveSite } from "../browser.mjs";

export const site = await serveSite();
const browser = await launch();
after(() => browser.close());

/** A test with a fresh page. It also fails if the page logs an error or asks for anything outside the site. */
export function visit(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    context.setDefaultTimeout(60_000);
    const faults = [];
    context.on("request", (request) => request.url().startsWith(site) || faults.push(`asked for ${request.url()}`));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().message));
    try {
      await body(await context.newPage());
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export function play(page, { open, ...texts }) {
  const fields = Object.entries(texts).map(([key, text]) => `${key}=${Buffer.from(text).toString("base64url")}`);
  return page.goto(`${site}playground.html#${[...fields, ...(open ? [`open=${open}`] : [])].join("&")}`);
}

export const status = (page, text) => page.locator("#status", { hasText: text }).waitFor();
export const shows = (page, text) => page.locator("#output", { hasText: text }).waitFor();
export const output = (page) => page.locator("#output").textContent();

export async function tabTo(page, selector, key = "Tab") {
  for (let presses = 0; presses < 120; presses++) {
    await page.keyboard.press(key);
    if (await page.evaluate((selector) => document.activeElement.matches(selector), selector)) return;
  }
  assert.fail(`${key} never reaches ${selector}`);
}
