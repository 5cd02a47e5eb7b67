// The pages of a whole program: its process tree, and who waits for whom.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertFits,
  assertShows,
  make,
  PHONE,
  runShown,
  textOf,
  visit,
  writeScratch,
} from "./support.js";

const HEADERS = ["pthread", "stdio", "sys/wait", "unistd"]
  .map((h) => `#include <${h}.h>\n`)
  .join("");
const program = (name, text) => writeScratch(name, HEADERS + text);
const words = (page) => page.locator(".scene").getAttribute("aria-label");

const crossing = program(
  "crossing.c",
  `pthread_mutex_t a = PTHREAD_MUTEX_INITIALIZER, b = PTHREAD_MUTEX_INITIALIZER;
void both(pthread_mutex_t *x, pthread_mutex_t *y) {
    pthread_mutex_lock(x);
    pthread_mutex_lock(y);
    pthread_mutex_unlock(y);
    pthread_mutex_unlock(x);
}
void *go_left(void *p) { both(&a, &b); return p; }
void *go_right(void *p) { both(&b, &a); return p; }
int main(void) {
    pthread_t left, right;
    pthread_create(&left, NULL, go_left, NULL);
    pthread_create(&right, NULL, go_right, NULL);
    pthread_join(left, NULL);
    pthread_join(right, NULL);
}`,
);

async function assertCircularWait(page) {
  assert.equal(await page.locator(".person").count(), 1);
  await page.keyboard.press("End");
  assert.deepEqual(await page.locator(".person .name").allTextContents(), ["main", "gl", "gr"]);
  assert.equal(await page.locator(".descent.thread").count(), 2);
  assert.equal(await page.locator('.wait[data-tone="wrong"]').count(), 2);
  assert.equal(await page.locator('.wait[data-tone="waiting"]').count(), 1);
  assert.match(await words(page), /go_left waits for b, go_right waits for a/);
  await assertFits(page, PHONE);
}

test("a check and its replay draw a circular wait", async () => {
  const made = make("check", crossing);
  const { replay, advice } = made.report.counterexamples["no-deadlock"];

  await visit(made, async (page) => {
    await assertShows(page, ".advice", advice);
    assert.equal(runShown(await textOf(page, ".replay code")).verdict, "violated");
    await assertCircularWait(page);
  });
  await visit(make(...replay), assertCircularWait);
});

test("both tasks of a data race are marked", async () => {
  const race = program(
    "race.c",
    `int count;
void *add(void *p) { count++; return p; }
int main(void) {
    pthread_t t[2];
    for (int i = 0; i < 2; i++) pthread_create(&t[i], NULL, add, NULL);
    for (int i = 0; i < 2; i++) pthread_join(t[i], NULL);
}`,
  );
  await visit(make("check", race), async (page) => {
    const marked = () => page.locator('.person[data-tone="wrong"] .name').allTextContents();
    assert.deepEqual(await marked(), []);
    await page.keyboard.press("End");
    assert.deepEqual(await marked(), ["a0", "a1"]);
    await assertShows(page, ".races", "count: a ");
  });
});

test("a child is a zombie from its end until it is waited for", async () => {
  const zombie = program("zombie.c", "int main(void) { if (fork()) wait(NULL); }");

  await visit(make(zombie), async (page) => {
    const seen = [];
    for (let i = Number(await page.getByLabel("Position").getAttribute("max")); i > 0; i--) {
      await page.keyboard.press("ArrowRight");
      seen.push((await words(page)).match(/child 1 (is a zombie|has ended)/)?.[1] ?? "runs");
    }
    assert.deepEqual([...new Set(seen)], ["runs", "is a zombie", "has ended"]);
    assert.equal(await page.locator(".descent:not(.thread)").count(), 1);
  });
});

test("every output is listed, as text", async () => {
  const text = 'int main(void) { int p = fork(); puts(p ? "<b>" : "c"); if (p) wait(NULL); }';

  await visit(make("check", program("outputs.c", text), "--outputs"), async (page) => {
    const outputs = await page.locator(".outputs pre").allTextContents();
    assert.deepEqual(outputs, ["<b>\nc\n", "c\n<b>\n"]);
  });
});
