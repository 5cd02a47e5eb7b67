// Whatever a user writes in a file's name, a variable's name or the source is shown as text.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertFits,
  assertShows,
  make,
  PHONE,
  readSource,
  runShown,
  textOf,
  visit,
  writeScratch,
} from "./support.js";

const FILE = "<img src=x onerror=alert(1)>'&amp;.c";
const VARIABLE = "</script><img src=x onerror=alert(2)>";
const LABEL = "<svg onload=alert(3)>";
const SUMMARY = `<!--<script>alert(4)</script>${"wide".repeat(40)}`;
const COMMENT = "/* </ScRiPt></style></title><a href=x>&lt; ]]> --> \u2028 `\\` 😀 */";

const source = `${COMMENT}\n${readSource("problems/mutex/attempts/hyman.c")}`
  .replace('"turn");', `"${VARIABLE}");\n    lab_word_label(&lock->turn, 1, "${LABEL}");`)
  .replace(/\.summary = ".*"/, `.summary = "${SUMMARY}"`);
const solution = `--solution=${writeScratch(FILE, source)}`;

async function assertHarmless(page) {
  assert.equal(await page.locator("main :is(img, script, style, a, [onload])").count(), 0);
  assert.equal(await page.locator("script").count(), 2);
  await assertFits(page, PHONE);
}

for (const command of ["check mutex", "mutex --schedule=v1:0,1x4,0x2,1x2"]) {
  test(`names and source stay text in ${command}`, async () => {
    await visit(make(command, solution), async (page) => {
      await page.keyboard.press("End");
      await assertShows(page, ".facts", SUMMARY);
      await assertShows(page, ".source .tools", FILE);
      await assertShows(page, ".values", VARIABLE + LABEL);
      await assertShows(page, ".caption", `${VARIABLE} = ${LABEL}`);
      await assertShows(page, ".steps", `${VARIABLE} := ${LABEL}`);
      assert.deepEqual(
        await page.locator(".listing code").allTextContents(),
        source.trimEnd().split("\n"),
      );
      await assertHarmless(page);
    });
  });
}

test("names stay text for the scheduler, whose command still replays", async () => {
  const check = async (page) => {
    for (let i = 0; i < 18; i++) await page.keyboard.press("ArrowRight");
    await assertShows(page, ".steps", `${VARIABLE} := ${LABEL}`);
    assert.equal(runShown(await textOf(page, ".command")).verdict, "violated");
    await assertHarmless(page);
  };
  await visit(make("check mutex", solution), check, { hash: "#scheduler" });
});

test("names stay text in a free run", async () => {
  await visit(make("mutex --pace=0 --rounds=1", solution), async (page) => {
    await assertShows(page, "h1", FILE);
    assert.ok((await page.title()).includes(FILE));
    await assertHarmless(page);
  });
});

test("names stay text in bench", async () => {
  const made = make("bench --procs=2 --trials=1 --duration=0.01 --timeout=60", solution);
  await visit(made, async (page) => {
    await assertShows(page, ".ranking", FILE);
    await assertHarmless(page);
  });
});

test("a process may have the name of a part of JavaScript", async () => {
  await visit(make("fork-tree --shape=__proto__(constructor,supervisor.1)"), async (page) => {
    const names = await page.locator(".lives tbody th").allTextContents();
    assert.deepEqual(names, ["__proto__", "constructor", "supervisor.1"]);
  });
});

test("a page that logs an error or asks for another file fails its test", async () => {
  for (const [markup, fault] of [
    ["<script>console.error('oops')</script>", /console: oops/],
    ["<script>oops()</script>", /error: ReferenceError/],
    ['<img src="other.png">', /other\.png/],
  ])
    await assert.rejects(
      visit({ path: writeScratch("faulty.html", markup) }, () => {}),
      fault,
    );
});
