// What a lecture uses: the scene, the presentation mode, and the reader as the scheduler.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import {
  assertFits,
  assertShows,
  make,
  OLD_PROJECTOR,
  PHONE,
  PROJECTOR,
  runShown,
  textOf,
  visit,
} from "./support.js";

const hyman = make("check mutex --solution=hyman");
const naive = make("check philosophers --solution=naive --philosophers=3");

const SCHEDULER = { hash: "#scheduler" };

const words = (page) => page.locator(".scene").getAttribute("aria-label");
const schedule = async (page) => (await textOf(page, ".command")).split("--schedule=")[1];

async function type(page, keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Ask for a hint and take it, for as long as `goOn` says and there is one. */
async function followHints(page, goOn = async () => true) {
  for (let i = 0; i < 60 && (await goOn()); i++) {
    await page.keyboard.press("h");
    if ((await page.locator(".hinted").count()) === 0) return;
    await page.keyboard.press("ArrowRight");
  }
}

test("a person keeps its element, and glides into the critical section", async () => {
  await visit(hyman, async (page) => {
    await page.getByLabel("Position").fill("6");
    assert.match(await words(page), /: w0, w1\. critical section: empty/);
    const glides = await page.evaluate(() => {
      const person = document.querySelector(".person");
      for (const animation of person.getAnimations()) animation.finish();
      document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
      return person.getAnimations().map((animation) => animation.transitionProperty);
    });
    assert.deepEqual(glides, ["transform"]);
    assert.match(await words(page), /: w1\. critical section: w0/);
  });
});

test("nothing is animated for a reader who asks for less motion", async () => {
  const check = async (page) => {
    await page.keyboard.press("ArrowRight");
    assert.equal(await page.evaluate(() => document.getAnimations().length), 0);
  };
  await visit(hyman, check, { reducedMotion: "reduce" });
});

test("a deadlock is drawn as a cycle of arrows", async () => {
  await visit(naive, async (page) => {
    await type(page, ["End", "ArrowLeft"]);
    assert.equal(await page.locator('.wait[data-tone="wrong"]').count(), 0);
    await page.keyboard.press("End");
    assert.equal(await page.locator('.wait[data-tone="wrong"]').count(), 3);
    assert.match(await words(page), /p2 waits for fork\[0\]/);
  });
});

test("the barber's display box is the variable of that name", async () => {
  const made = make(
    "barber --solution=display --barbers=2 --chairs=1 --customers=1 --schedule=v1:1x2",
  );
  await visit(made, async (page) => {
    for (const value of ["0", "0", "1"]) {
      await assertShows(page, ".values", `display${value === "1" ? "0 → 1" : "0"}`);
      assert.equal(await textOf(page, ".thing.value"), `${value}display`);
      await page.keyboard.press("ArrowRight");
    }
  });
});

test("presenting has larger type, and holds the verdict back until the last step", async () => {
  await visit(hyman, async (page) => {
    const size = () =>
      page.evaluate(() => Number.parseFloat(getComputedStyle(document.body).fontSize));
    const tells = async () =>
      /violated|mutual-exclusion|enters while|lets two in/.test(
        (await page.locator("main").innerText()) + (await page.title()),
      );
    const usual = await size();

    await page.keyboard.press("p");
    assert.ok((await size()) > 1.3 * usual);
    for (let step = 0; step < 9; step++) {
      assert.equal(await tells(), false, `step ${step}`);
      await page.keyboard.press("PageDown");
    }
    assert.ok(await page.locator(".verdict").isVisible());
    assert.ok(await page.locator(".explanation").isVisible());
    await page.keyboard.press("Home");
    assert.equal(await tells(), false);
    await page.keyboard.press("v");
    assert.equal(await tells(), true);
  });
});

test("presenting holds back a verdict of ok as well", async () => {
  const check = async (page) => {
    assert.doesNotMatch(await page.locator("main").innerText(), /✓/);
    await page.getByRole("button", { name: "Show the verdict" }).click();
    assert.match(await page.locator("main").innerText(), /✓ ok/);
  };
  await visit(make("check mutex --solution=peterson"), check, { hash: "#present" });
});

test("the reader moves by key, button and picture, and can undo", async () => {
  const check = async (page) => {
    const start = await words(page);
    await page.keyboard.press("0");
    await page.locator('[data-move="1"]').click();
    await page.locator(".person", { hasText: "w1" }).locator(".name").click();
    assert.equal(await schedule(page), "v1:0,1x2");
    await assertShows(page, ".values .touched", "want[1]0 → 1");

    await page.keyboard.press("u");
    assert.equal(await schedule(page), "v1:0,1");
    await type(page, ["Home", "u"]);
    assert.equal(await schedule(page), "v1:");
    assert.equal(await words(page), start);
  };
  await visit(hyman, check, SCHEDULER);
});

test("the address makes moves, up to the first that is not possible", async () => {
  const check = async (page) => assert.equal(await schedule(page), "v1:0,1x2");
  await visit(hyman, check, { hash: "#scheduler=0,1,1,7,0" });
});

test("a blocked process cannot be moved, and a deadlock is copied and replayed", async () => {
  const check = async (page) => {
    await type(page, "001100");
    assert.equal(await schedule(page), "v1:0x2,1x2");
    await type(page, "22");
    await assertShows(page, ".outcome", "breaks no-deadlock");

    await page.getByRole("button", { name: "Copy the command" }).press("Enter");
    const report = runShown(await page.evaluate(() => navigator.clipboard.readText()));
    assert.equal(report.properties["no-deadlock"], "violated");
  };
  await visit(naive, check, { ...SCHEDULER, permissions: ["clipboard-read", "clipboard-write"] });
});

for (const [command, property] of [
  ["check mutex --solution=peterson --memory=tso", "mutual-exclusion"],
  ["check race --solution=increment", "atomic"],
  ["check barber --solution=blocking-chairs", "no-wait-outside"],
]) {
  test(`hints lead by a shortest way to a fault that replays, in ${command}`, async () => {
    const made = make(command);
    const check = async (page) => {
      await followHints(page, async () => (await page.locator(".outcome.bad").count()) === 0);
      await assertShows(page, ".outcome", `breaks ${property}`);

      const report = runShown(await textOf(page, ".command"));
      assert.equal(report.properties[property], "violated");
      assert.equal(report.steps.length, made.report.counterexamples[property].steps.length);
    };
    await visit(made, check, SCHEDULER);
  });
}

test("hints lead round a livelock, and the loop replays", async () => {
  const check = async (page) => {
    await followHints(page);
    await assertShows(page, ".outcome", "this can repeat for ever");
    assert.equal(runShown(await textOf(page, ".command")).verdict, "ok");
    await page.keyboard.press("l");
    assert.equal(runShown(await textOf(page, ".command")).properties.progress, "violated");
  };
  await visit(make("check mutex --solution=interest-backoff"), check, SCHEDULER);
});

test("a hint says when it is too late, and when there is no fault", async () => {
  const tooLate = async (page) => {
    await type(page, "00h");
    assert.match(await textOf(page, ".caption"), /too late from here\. Undo 1 step\./);
  };
  const sound = async (page) => {
    await page.keyboard.press("h");
    await assertShows(page, ".caption", "No schedule from here breaks a property");
  };
  await visit(make("check race --solution=increment"), tooLate, SCHEDULER);
  await visit(make("check mutex --solution=peterson"), sound, SCHEDULER);
});

test("the heading has the sizes of what is shown", async () => {
  const made = make("check producer-consumer --solution=unsynchronized");

  await visit(made, async (page) => {
    for (const [name, { replay }] of Object.entries(made.report.counterexamples)) {
      await page.locator(`button[data-name="${name}"]`).click();
      for (const size of replay.filter((word) => /=\d+$/.test(word)))
        await assertShows(page, ".facts", size);
    }
  });
});

test("the scheduler fits each screen, and is accessible in light and dark", async () => {
  const check = async (page) => {
    await page.evaluate(axe.source);
    await type(page, "001122");
    for (const key of ["t", "p", "t"]) {
      const { violations } = await page.evaluate(() => window.axe.run());
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
      await page.keyboard.press(key);
    }
    for (const screen of [PROJECTOR, OLD_PROJECTOR]) {
      await assertFits(page, screen);
      const { y, height } = await page.locator(".result").boundingBox();
      assert.ok(y + height <= screen.height, `it ends at ${y + height}`);
    }
    await assertFits(page, PHONE);
  };
  await visit(naive, check, { ...SCHEDULER, reducedMotion: "reduce" });
});
