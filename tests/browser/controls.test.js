// The buttons, the keys and the address move a page, and all of its parts move together.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertShows, make, OLD_PROJECTOR, PHONE, settle, textOf, visit } from "./support.js";

const hyman = make("check mutex --solution=hyman");

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const position = async (page) => Number(await page.getByLabel("Position").inputValue());
const picture = (page) => page.locator(".scene").getAttribute("aria-label");

async function assertInSight(page, selector, boxName) {
  await settle(page);
  const box = await page.getByRole("group", { name: boxName }).boundingBox();
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  const within = (start, length, middle) => middle > start && middle < start + length;
  assert.ok(within(box.x, box.width, x + width / 2) && within(box.y, box.height, y + height / 2));
}

test("buttons and keys go forward and back, and stop at the ends", async () => {
  await visit(hyman, async (page) => {
    for (const [name, at] of Object.entries({ Last: 9, Back: 8, First: 0, Forward: 1 })) {
      await press(page, name);
      assert.equal(await position(page), at, name);
    }
    const keys = ["End", "ArrowRight", "ArrowLeft", "PageUp", "Home", "ArrowLeft", "PageDown"];
    const seen = [];
    for (const key of keys) {
      await page.keyboard.press(key);
      seen.push(await position(page));
    }
    assert.deepEqual(seen, [9, 9, 8, 7, 0, 0, 1]);
  });
});

test("a step shows its source line, its variables and its picture", async () => {
  await visit(hyman, async (page) => {
    await page.locator(".steps li", { hasText: "turn := 1" }).click();
    await assertShows(page, ".caption", "Step 8 of 9 worker 1 turn := 1");
    await assertShows(page, ".listing [aria-current]", "lab_store(&lock->turn, me)");
    await assertShows(page, ".listing li:has(.tag)", "w1    while (lab_load(&lock->turn) != me)");
    assert.equal(await textOf(page, ".values .touched"), "turn0 → 1");
    const before = await picture(page);

    await page.keyboard.press("ArrowRight");
    await assertShows(page, ".caption", "breaks mutual-exclusion");
    assert.notEqual(await picture(page), before);
    await page.keyboard.press("ArrowLeft");
    assert.equal(await picture(page), before);
  });
});

test("playing stops at the end, pauses, and goes round a loop", async () => {
  await visit(hyman, async (page) => {
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(3_600_000);
    await page.keyboard.press("Space");
    await page.clock.runFor(3500);
    await page.keyboard.press("Space");
    await page.clock.runFor(3000);
    assert.equal(await position(page), 3);

    await page.getByLabel("Speed").selectOption("20");
    await page.locator(".play").press("Enter");
    await page.clock.runFor(1000);
    assert.equal(await position(page), 9);
    assert.equal(await textOf(page, ".play"), "Play");

    await page.keyboard.press("n");
    await assertShows(page, ".loop", "repeats for ever");
    await page.locator(".play").press("Enter");
    await page.clock.runFor(60_000);
    assert.equal(await textOf(page, ".play"), "Pause");
    await page.clock.resume();
  });
});

test("each counterexample keeps its place and has its own replay", async () => {
  const replayOf = (name) => `run-problem ${hyman.report.counterexamples[name].replay.join(" ")}`;

  await visit(hyman, async (page) => {
    await page.keyboard.press("End");
    await page.keyboard.press("n");
    assert.equal(await position(page), 0);
    assert.equal(await textOf(page, ".replay code"), replayOf("no-starvation"));

    await page.keyboard.press("ArrowRight");
    await page.locator('button[data-name="mutual-exclusion"]').click();
    assert.equal(await position(page), 9);
    await press(page, "Copy");
    assert.equal(await page.evaluate(() => `${getSelection()}`), replayOf("mutual-exclusion"));
  });
});

test("the address chooses a counterexample and a step", async () => {
  const check = async (page) => {
    await assertShows(page, '.card[aria-pressed="true"]', "no-starvation");
    assert.equal(await position(page), 3);
  };
  await visit(hyman, check, { hash: "#property=no-starvation&at=3" });
});

test("Tab reaches every control", async () => {
  await visit(hyman, async (page) => {
    const controls = page.locator("button, select, input, .scroller");
    for (let i = 0; i < (await controls.count()); i++) {
      await page.keyboard.press("Tab");
      assert.ok(await controls.nth(i).evaluate((each) => each.matches(":focus-visible")), `${i}`);
    }
  });
});

test("the theme follows the system until it is switched", async () => {
  const paper = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const check = async (page) => {
    const dark = await paper(page);
    assert.match(dark, /^rgb\(\d\d?, /);
    await page.keyboard.press("t");
    assert.match(await paper(page), /^rgb\(2\d\d, /);
    await press(page, "Light or dark");
    assert.equal(await paper(page), dark);
  };
  await visit(hyman, check, { colorScheme: "dark" });
});

test("the timeline zooms, and a click on it goes to that moment", async () => {
  const cursor = async (page) => (await page.locator(".cursor").boundingBox()).x;

  await visit(hyman, async (page) => {
    await page.getByLabel("Position").fill("2");
    const x = await cursor(page);
    await page.keyboard.press("+");
    assert.ok((await cursor(page)) > x);
    await press(page, "Fit");
    assert.equal(await cursor(page), x);

    await page.keyboard.press("End");
    await page.mouse.click(x, (await page.locator(".sheet").boundingBox()).y + 5);
    assert.equal(await position(page), 2);
  });
});

test("a run has the picture after each event, on a phone too", async () => {
  const check = async (page) => {
    const pictures = new Set();
    for (const words of ["asks to enter", "enters", "leaves"]) {
      await assertShows(page, ".caption", `worker 0 ${words}`);
      pictures.add(await picture(page));
      await page.getByRole("button", { name: "Forward" }).tap();
    }
    assert.equal(pictures.size, 3);
    await assertShows(page, ".caption", "The end after 3 events");
  };
  const made = make("mutex --solution=tas --procs=1 --rounds=1 --pace=0");
  await visit(made, check, { viewport: PHONE, hasTouch: true, isMobile: true });
});

test("the lane of the current event is in sight among hundreds", async () => {
  const check = async (page) => {
    for (const key of ["ArrowLeft", "Home"]) {
      await page.keyboard.press(key);
      await assertInSight(page, ".spot", "Lanes");
    }
    await press(page, "All lanes");
    const lanes = page.getByRole("group", { name: "Lanes" });
    assert.ok(await lanes.evaluate((box) => box.scrollHeight <= box.clientHeight + 1));
  };
  await visit(make("barber --customers=200 --pace=0"), check, { hash: "#at=end" });
});

test("a tree shows each life from fork to reaping", async () => {
  const made = make("fork-tree --shape=a(b(c)) --kill=b:TERM");

  await visit(made, async (page) => {
    const states = new Set();
    await page.keyboard.press("Home");
    for (let at = 0; at <= made.report.events.length; at++) {
      states.add(await textOf(page, '.node[data-name="c"] .state'));
      await page.keyboard.press("ArrowRight");
    }
    assert.deepEqual([...states], ["not yet", "running", "orphan", "zombie", "reaped"]);
    await assertShows(page, ".lives tbody tr:nth-child(2)", "killed by signal 15");
    for (const { name, pid } of made.report.processes)
      await assertShows(page, `.node[data-name="${name}"]`, `pid ${pid}`);
  });
});

test("the process of the current event is in sight in a large tree", async () => {
  const check = async (page) => {
    for (const key of ["Shift", "ArrowRight", "End"]) {
      await page.keyboard.press(key);
      await assertInSight(page, ".node.current", "Drawing of the tree");
    }
  };
  await visit(make("fork-tree --shape=loop --forks=7"), check, { viewport: OLD_PROJECTOR });
});
