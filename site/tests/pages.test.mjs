import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { SITE } from "../browser.mjs";
import { output, play, site, status, tabTo, visit } from "./support.mjs";

const { rules, cases } = JSON.parse(readFileSync(`${SITE}../site-work/export/manifest.json`, "utf8"));
const chapters = readdirSync(`${SITE}spec`).map((name) => `spec/${name}`);
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

test("no page is large", () => {
  const pages = readdirSync(SITE, { recursive: true }).filter((name) => name.endsWith(".html"));
  assert.deepEqual(
    pages.filter((name) => statSync(SITE + name).size > 400_000),
    [],
  );
});

visit(
  "every rule has its anchor, its level, its cases and its citations, and fits a phone",
  async (page) => {
    const found = {};
    for (const chapter of chapters) {
      await page.goto(site + chapter);
      const entries = await page.evaluate(() =>
        [...document.querySelectorAll(".rule")].map((rule, index) => {
          const evidence = document.querySelectorAll(".evidence")[index];
          for (const details of evidence.children) details.open = true;
          const names = [...evidence.querySelectorAll(".case .run")].map((run) =>
            decodeURIComponent(run.hash.slice(6)),
          );
          const { id } = rule.previousElementSibling;
          const isCited = evidence.lastChild.textContent.includes(`\`${id}\``);
          return [id, { level: rule.querySelector(".level").textContent, names: names.sort(), isCited }];
        }),
      );
      Object.assign(found, Object.fromEntries(entries));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, chapter);
    }
    const names = (id) =>
      cases
        .filter((each) => each.rules.includes(id))
        .map((each) => each.name)
        .sort();
    assert.deepEqual(
      found,
      Object.fromEntries(rules.map(({ id, level }) => [id, { level, names: names(id), isCited: true }])),
    );
  },
  PHONE,
);

visit("every example prints in the playground what its page says", async (page) => {
  const examples = [];
  for (const chapter of chapters) {
    await page.goto(site + chapter);
    const onPage = await page.locator(".example").evaluateAll((all) =>
      all.map((example) => {
        const blocks = { href: example.querySelector(".run").href };
        for (let next = example.nextElementSibling; next?.dataset.language; next = next.nextElementSibling) {
          blocks[next.dataset.language] = next.textContent;
        }
        return blocks;
      }),
    );
    examples.push(...onPage);
  }
  assert.ok(examples.length > 30);
  await play(page, { program: "" });
  for (const { href, output: printed = "", error = "" } of examples) {
    await status(page, "Exit status");
    await page.evaluate((href) => {
      document.getElementById("status").textContent = "";
      location.href = href;
    }, href);
    await status(page, "Exit status");
    const stream = async (name) => (await page.locator(`#output .${name}`).allTextContents()).join("");
    assert.equal((await stream("stdout")).trimEnd(), printed.trimEnd(), href);
    assert.ok((await stream("stderr")).startsWith(error.split("...")[0]), href);
  }
});

visit("the keyboard opens a rule's cases and runs one, in its folder", async (page) => {
  await page.goto(`${site}spec/directory.html#directory.ls-format`);
  await tabTo(page, "summary");
  await page.keyboard.press("Enter");
  await tabTo(page, ".run[href$='ls-format']");
  await page.keyboard.press("Enter");
  await status(page, "Exit status 0");
  assert.equal(await output(page), cases.find(({ name }) => name === "directory/ls-format").stdout.exact);
  assert.match(await page.textContent("#expected"), /^rule: .*stdout:/s);
});

visit("each case that needs input or a folder opens with it", async (page) => {
  const chosen = cases.filter(({ needs, stdout }) => stdout.exact && (needs.includes("stdin") || needs.includes("fs")));
  assert.ok(chosen.length > 50);
  await play(page, { program: "" });
  await status(page, "Exit status 0");
  for (const { name, stdout } of chosen) {
    const printed = await page.evaluate(async (name) => {
      const [link, runner] = await Promise.all([import("./assets/link.mjs"), import("./assets/runner.mjs")]);
      const [opened] = await link.read(`#open=${name}`);
      const all = [];
      await runner.run({ ...opened, whole: true }, (pieces) => all.push(...pieces));
      return all.map(({ stream, text }) => (stream === "stdout" ? text : "")).join("");
    }, name);
    assert.equal(printed, stdout.exact, name);
  }
});

visit("a large case shows as it is written, and runs in full", async (page) => {
  const { name, stdout } = cases.find(({ program, stdout }) => program.length > 100_000 && stdout.exact?.length < 1000);
  await play(page, { open: name });
  await status(page, "Exit status");
  assert.equal(await output(page), stdout.exact);
  assert.match(await page.inputValue("#program"), /<<[\w-]+>>/);
  await page.click("#share");
  assert.equal(decodeURIComponent(page.url()), `${site}playground.html#open=${name}`);
});

visit("a citation leads to its line of the reference", async (page) => {
  await page.goto(`${site}spec/error.html`);
  await page.locator("summary", { hasText: "in the reference" }).first().click();
  await page.locator("details[open] a").first().click();
  assert.match(await page.textContent(".line:target"), /`error\.syntax`/);
});

visit("search finds a rule by its id, by keyboard alone", async (page) => {
  await page.goto(site);
  await tabTo(page, ".md-search__button");
  await page.keyboard.press("Enter");
  await page.locator("input[role=combobox]:focus").waitFor();
  await page.keyboard.type("for.bounds-once");
  await page.locator("a[href$='#for.bounds-once']").waitFor();
  await page.keyboard.press("Enter");
  await page.waitForURL(/spec\/for\.html.*#for\./);
});

visit(
  "on a narrow screen the keyboard opens the menu",
  async (page) => {
    await page.goto(`${site}spec/for.html`);
    await tabTo(page, "[for=__drawer]");
    await page.keyboard.press("Enter");
    await tabTo(page, ".md-sidebar--primary a[href$='while.html']");
    assert.ok(await page.isChecked("#__drawer"));
    await page.keyboard.press("Enter");
    await page.waitForURL(/while\.html/);
  },
  PHONE,
);

for (const [colorScheme, scheme] of Object.entries({ light: "default", dark: "slate" })) {
  visit(
    `the playground fits a phone, and follows a ${colorScheme} system`,
    async (page) => {
      await play(page, { open: "examples/mandelbrot" });
      await status(page, "Exit status 0");
      assert.equal(await page.getAttribute("body", "data-md-color-scheme"), scheme);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    },
    { ...PHONE, colorScheme },
  );
}
