import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import { SITE } from "../browser.mjs";
import { output, play, shows, site, status, tabTo, visit } from "./support.mjs";

test("the interpreter is under 500 kB", () => assert.ok(statSync(`${SITE}assets/dash.wasm`).size < 500_000));

visit("a program is written, run and mended by keyboard alone", async (page) => {
  await play(page, { program: "" });
  await status(page, "Exit status 0");
  await tabTo(page, "#program");
  await page.keyboard.type("var total = 2\nif total\necho $totl");
  await page.keyboard.press("Control+Enter");
  await status(page, "Exit status 1");
  assert.match(await output(page), /^Error on line 3: Undefined variable 'totl'.*hint: did you mean 'total'\?/s);
  assert.equal(await page.locator(".line.fault").textContent(), "    echo $totl\n");
  assert.deepEqual(await page.locator("#lines .k").allTextContents(), ["var", "if"]);
  await tabTo(page, "#fault");
  for (const key of ["Enter", "End", "ArrowLeft", "a"]) await page.keyboard.press(key);
  await tabTo(page, "#run", "Shift+Tab");
  await page.keyboard.press("Enter");
  await status(page, "Exit status 0");
  assert.equal(await output(page), "2\n");
});

visit("an endless loop shows what it printed, stops, and leaves the playground working", async (page) => {
  await play(page, { program: "print before\nwhile true\n  var x = 1" });
  await shows(page, "before");
  const thread = page.workers().find((worker) => worker.url().endsWith("thread.mjs"));
  await Promise.all([thread.waitForEvent("close"), page.keyboard.press("Escape")]);
  await status(page, "Stopped");
  await page.fill("#program", "exit 7");
  await page.click("#run");
  await status(page, "Exit status 7");
});

const floods = {
  "short lines": "while true\n  echo y",
  "both streams": "while true\n  echo y\n  cd nowhere",
  "huge pieces": 'var s = "y"\nfor i in 1 to 22\n  var s = s + s\nwhile true\n  print $s',
};
for (const [name, program] of Object.entries(floods)) {
  visit(`a flood of ${name} is cut, and the page still answers`, async (page) => {
    await play(page, { program });
    await shows(page, "Earlier output is not shown.");
    await page.waitForTimeout(2000);
    await page.click("#stop");
    await status(page, "Stopped");
    const text = await output(page);
    assert.ok(text.length < 101_000 && text.split("\n").length < 2010);
  });
}

visit("text that is slow to lay out is boxed, and still reads and copies as it is", async (page) => {
  const lines = ["שלום", "", "aא".repeat(900), `\ta${"\u0301".repeat(1500)}`, "😀".repeat(999), "end"];
  await play(page, { program: lines.map((line) => `echo "${line}"`).join("\n") });
  await status(page, "Exit status 0");
  const seen = await page.locator("#output").evaluate((output) => {
    const boxes = [...output.querySelectorAll("span")].filter(
      (box) => getComputedStyle(box).display === "inline-block",
    );
    const [first, second] = [0, 1].map((index) => {
      const letter = new Range();
      letter.setStart(boxes[0].firstChild, index);
      letter.setEnd(boxes[0].firstChild, index + 1);
      return letter.getBoundingClientRect().x;
    });
    getSelection().selectAllChildren(output);
    document.execCommand("copy");
    return { sizes: boxes.map((box) => [...box.textContent].length), isRightToLeft: first > second };
  });
  assert.deepEqual(seen, { sizes: [4, 1000, 800, 1000, 502, 999, 3], isRightToLeft: true });
  assert.equal((await page.evaluate(() => navigator.clipboard.readText())).trimEnd(), lines.join("\n"));
});

visit("a link's line that is slow to lay out is shown cut, and runs whole", async (page) => {
  const [mixed, marks] = ["aא".repeat(3000), "\u0301".repeat(3000)];
  await play(page, { program: `input a\necho $a\necho "${mixed}"`, stdin: marks });
  await status(page, "Exit status 0");
  assert.equal(await output(page), `${marks}\n${mixed}\n`);
  for (const area of ["#program", "#stdin"]) {
    assert.match(await page.inputValue(area), /^.{200,220}…$/s);
    assert.equal(await page.isEditable(area), false);
  }
});

visit("the end of a long output is kept", async (page) => {
  await play(page, { program: "for n in 1 to 50000\n  echo $n" });
  await status(page, "Exit status 0");
  const lines = Array.from({ length: 2000 }, (_, index) => `${48_001 + index}\n`);
  assert.equal(await output(page), `Earlier output is not shown.\n${lines.join("")}`);
});

visit("output shows before a sleep, and clear wipes it", async (page) => {
  await play(page, { program: "echo one\nclear\nprint two\nsleep 3600000\necho three" });
  await shows(page, "two");
  assert.equal(await output(page), "two");
  assert.equal(await page.textContent("#status"), "Running…");
});

visit("a program asks for input when the given input runs out", async (page) => {
  await play(page, { open: "examples/mind-reader", stdin: "higher" });
  await status(page, "Waiting for input");
  await page.keyboard.type("lower\n");
  await shows(page, "Is it 62?");
  await status(page, "Waiting for input");
  await page.keyboard.type("yes\n");
  await status(page, "Exit status 0");
  assert.match(await output(page), /^Think[^\n]*\nIs it 50\? Is it 75\? lower\nIs it 62\? yes\nI knew it was 62.\n$/);
  await page.click("#run");
  await page.click("#end");
  await status(page, "Exit status 1");
});

visit("pwd, cd and ls see a folder", async (page) => {
  await play(page, { program: "cd projects\npwd\nls\ncd\ncd notes.txt" });
  await status(page, "Exit status 0");
  assert.equal(await output(page), '/home/dash/projects\nhello.dash\ntodo.txt\ncd: "notes.txt": not a directory\n');
});

visit("a shared link holds the program and its input, and both stay text", async (page) => {
  const markup = "</textarea></pre><img src=x onerror=alert(1)>&amp;%20+é";
  const program = `input line\necho $line\necho '${markup}'\nlaunch ${markup}`;
  await page.goto(`${site}playground.html`);
  await status(page, "Exit status 0");
  await page.fill("#program", program);
  await page.fill("#stdin", markup);
  await page.click("#share");
  await status(page, "Link copied");
  const other = await page.context().newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await status(other, "Exit status 1");
  assert.equal(await other.inputValue("#program"), program);
  assert.ok((await output(other)).startsWith(`${markup}\n${markup}\nError on line 4`));
  assert.equal(await other.locator("#playground img").count(), 0);
});

visit("a link that names nothing, or a program too long for one, says so", async (page) => {
  await play(page, { open: "../../<b>elsewhere</b>" });
  await status(page, "there is no case or example called ../../<b>elsewhere</b>");
  await page.goto(`${site}playground.html#program=_w`);
  await status(page, "damaged");
  await page.fill("#program", `# ${"long ".repeat(20_000)}`);
  await page.click("#share");
  await status(page, "too long for a link");
});

visit("a case keeps the line endings that a text area would lose", async (page) => {
  await page.route("**/programs/made/up.json", (route) =>
    route.fulfill({ json: { program: "input a\necho $a", stdin: "1\r2\n" } }),
  );
  await play(page, { open: "made/up" });
  await status(page, "Exit status 0");
  assert.equal(await output(page), "1\r2\n");
});

visit("Back brings back what was typed before an example was opened", async (page) => {
  await play(page, { program: "" });
  await status(page, "Exit status 0");
  await page.locator("#program").pressSequentially("echo mine");
  await page.focus("#examples");
  await page.selectOption("#examples", "mandelbrot");
  await shows(page, "####");
  await page.goBack();
  await shows(page, "mine");
});

visit("the editor follows the caret, and its colours stay under its text", async (page) => {
  await play(page, { program: "" });
  await status(page, "Exit status 0");
  await page.focus("#program");
  await page.keyboard.insertText(`${"echo\n".repeat(80)}echo ${"far ".repeat(80)}`);
  await page.keyboard.type("x");
  const place = async (selector) => {
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    return page.locator(selector).boundingBox();
  };
  const [area, lines] = [await place("#program"), await place("#lines")];
  const [left, top] = await page.locator("#program").evaluate((area) => [area.scrollLeft, area.scrollTop]);
  assert.ok(left > 0 && top > 0);
  assert.deepEqual([area.x - lines.x, area.y - lines.y].map(Math.round), [left, top]);
  await page.keyboard.type("\n\n\n");
  const last = await place("#lines .line:last-child");
  assert.ok(last.x === area.x && last.y + last.height <= area.y + area.height);
});
