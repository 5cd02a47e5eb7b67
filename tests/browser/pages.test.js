// Every kind of page opens, says what --json says, and can be read on any screen.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import {
  assertFits,
  assertShows,
  make,
  OLD_PROJECTOR,
  PHONE,
  PROJECTOR,
  textOf,
  visit,
  writeScratch,
} from "./support.js";

const BENCH =
  "bench --solution=pthread,tas,peterson --procs=1,2 --trials=1 --duration=0.01 --timeout=60";

const COMMANDS = [
  "mutex --pace=0",
  "mutex --solution=pthread-robust --kill=worker:0@enter --pace=0",
  "mutex --solution=hyman --schedule=v1:0,1x4,0x2,1x2",
  "race --trials=20",
  "producer-consumer --pace=0",
  "producer-consumer --items=0",
  "philosophers --pace=0",
  "barber --customers=100 --pace=0",
  "readers-writers --pace=0",
  "recursive-mutex --solution=plain --pace=0",
  "check mutex --solution=interest-backoff --worst-bypass",
  "check mutex --solution=peterson --memory=tso",
  "check mutex --solution=none",
  "check mutex --solution=bakery",
  "check mutex --solution=filter --procs=3 --max-states=100",
  "check race --solution=increment",
  "check producer-consumer --solution=unsynchronized --producers=1 --consumers=1",
  "check philosophers --solution=naive --philosophers=3",
  "check barber --solution=blocking-chairs",
  "check readers-writers --solution=mutex-handoff --writers=1",
  "check recursive-mutex --solution=plain",
  "fork-tree --shape=a",
  "fork-tree --shape=loop --forks=5 --reap=none",
  BENCH,
];

for (const command of COMMANDS) {
  test(`the page of ${command}`, async () => {
    const made = make(command);
    const { verdict, properties = {}, counterexamples = {} } = made.report;

    await visit(made, async (page) => {
      await assertShows(page, ".verdict", verdict);
      for (const [name, finding] of Object.entries(properties))
        await assertShows(page, `.judged [data-name="${name}"]`, finding);
      await page.keyboard.press("End");
      for (const [name, { steps }] of Object.entries(counterexamples)) {
        await page.locator(`button[data-name="${name}"]`).press("Enter");
        await page.keyboard.press("End");
        assert.equal(await textOf(page, ".steps [aria-current] .number"), `${steps.length}`);
      }
      for (const screen of [PHONE, OLD_PROJECTOR]) await assertFits(page, screen);
    });
  });
}

const EVERY_COLOUR = "mutex --solution=tas --procs=6 --schedule=v1:0,1,2,3,4,5";

for (const command of [
  EVERY_COLOUR,
  "barber --pace=0",
  "check mutex --solution=hyman",
  "fork-tree",
  BENCH,
]) {
  test(`contrast, names and roles are right in light and dark for ${command}`, async () => {
    await visit(make(command), async (page) => {
      await page.evaluate(axe.source);
      await page.keyboard.press("End");
      for (const theme of ["light", "dark"]) {
        const { violations } = await page.evaluate(() => window.axe.run());
        const faults = violations.map(({ id, nodes }) => `${theme} ${id}: ${nodes[0].html}`);
        assert.deepEqual(faults, []);
        await page.keyboard.press("t");
      }
    });
  });
}

test("a projector shows all that moves without scrolling", async () => {
  for (const command of ["barber --pace=0", "check mutex --solution=hyman", "fork-tree"]) {
    await visit(make(command), async (page) => {
      for (const screen of [PROJECTOR, OLD_PROJECTOR]) {
        await assertFits(page, screen);
        const { y, height } = await page.locator(".panels").boundingBox();
        assert.ok(y + height <= screen.height, `${command} ends at ${y + height}`);
      }
    });
  }
});

test("a run has its measures and every process", async () => {
  const made = make("barber --customers=30 --pace=0");

  await visit(made, async (page) => {
    const names = await page.locator(".figures dt").allTextContents();
    const values = await page.locator(".figures dd").allTextContents();
    assert.deepEqual(names, Object.keys(made.report.measures));
    assert.equal(values[names.indexOf("served")], `${made.report.measures.served}`);

    await page.getByRole("button", { name: /Show \d+ more/ }).press("Enter");
    for (const { pid } of made.report.processes)
      await assertShows(page, ".family", `pid ${pid} exit 0`);
    assert.doesNotMatch(await textOf(page, "main"), /Summarised/);
  });
});

test("a run that a death cut short does not claim that its properties held", async () => {
  const made = make("mutex --solution=pthread --procs=1 --kill=worker:0@enter --pace=0");

  await visit(made, async (page) => {
    await assertShows(page, ".cards", "held so far");
    await assertShows(page, '.judged [data-name="no-deadlock"]', "held so far");
    await assertShows(page, '.judged [data-name="no-starvation"]', "not judged by one run");
    assert.equal(await page.locator(".person.dead").count(), 0);
    await page.keyboard.press("End");
    await assertShows(page, ".person.dead", "w0dies");
  });
});

test("a starvation that only weak queues cause has the answer under FIFO queues", async () => {
  await visit(make("check mutex --solution=semaphore"), async (page) => {
    await assertShows(page, '.card[data-name="no-starvation"]', "with FIFO queues: holds");
  });
});

test("bench warns of a busy machine, and only then", async () => {
  const text = readFileSync(make(BENCH).path, "utf8");

  for (const busy of [true, false]) {
    const edited = text.replace(/"machine-busy": ?(true|false)/, `"machine-busy":${busy}`);
    await visit({ path: writeScratch("busy.html", edited) }, async (page) => {
      assert.equal((await textOf(page, ".notice")).includes("The machine was busy"), busy);
    });
  }
});

test("a lane is drawn waiting, and then inside", async () => {
  // Worker 0 asks at step 1 and enters at 7. Worker 1 asks at 2 and enters at 9.
  await visit(make("mutex --solution=hyman --schedule=v1:0,1x4,0x2,1x2"), async (page) => {
    const looks = [];
    for (let step = 0; step < 9; step++) {
      await page.keyboard.press("ArrowRight");
      looks.push(await page.evaluate(lookAfterCursor));
    }
    const [first, second] = [0, 1].map((lane) => looks.map((look) => look[lane]).join(""));
    assert.equal(first, "wwwwwwiii");
    assert.equal(second, "-wwwwwwwi");
  });
});

/** In the page: what two lanes look like a little to the right of the cursor. */
function lookAfterCursor() {
  const canvas = document.querySelector(".sheet canvas");
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", {
    willReadFrequently: true,
  });
  const x = Math.round(document.querySelector(".cursor").offsetLeft + 30);

  copy.drawImage(canvas, 0, 0);
  return [0.25, 0.75].map((middle) => {
    const [red, green, , opacity] = copy.getImageData(x, middle * canvas.height - 5, 1, 1).data;
    if (opacity === 0) return "-";
    return green > red ? "i" : "w";
  });
}

test("a million events make a small page, which says what it left out", async (t) => {
  const made = make("mutex --solution=pthread --procs=2 --rounds=170000 --pace=0");
  const start = performance.now();

  assert.ok(statSync(made.path).size < 6e6);
  await visit(made, async (page) => {
    t.diagnostic(`it opened in ${Math.round(performance.now() - start)} ms`);
    await assertShows(page, ".notice", "Summarised. Of 1,020,000 events");
    await assertShows(page, ".figures", "entries340,000");
    assert.ok((await page.locator("main *").count()) < 2000);
    await page.keyboard.press("End");
    assert.match(await page.locator(".scene").getAttribute("aria-label"), /340,?000/);
  });
});

test("bench ranks the locks as --json does", async () => {
  const made = make(BENCH);

  await visit(made, async (page) => {
    const rows = await page.locator(".ranking tbody th").allTextContents();
    const names = made.report.results.map(({ solution }) =>
      solution === made.report.baseline ? `${solution} (baseline)` : solution,
    );
    assert.deepEqual(rows, names);
    await assertShows(page, ".ranking", "Not made for this size: peterson");
  });
});
