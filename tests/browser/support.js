// Making pages with the real program, and opening them as a user would: from a file.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const DEADLINE = 120_000;

export const PHONE = { width: 360, height: 740 };
export const PROJECTOR = { width: 1920, height: 1080 };
export const OLD_PROJECTOR = { width: 1024, height: 768 };

const scratch = mkdtempSync(join(tmpdir(), "ipclab-browser-"));
let browser;
let pages = 0;

before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, timeout: DEADLINE });
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

export function readSource(path) {
  return readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
}

export function writeScratch(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Run the program with `command`, which is split at spaces, and then `more`, which are not. */
export function make(command, ...more) {
  const path = join(scratch, `${++pages}.html`);
  const { status, stdout, stderr } = spawnSync(
    process.env.LAB_PROGRAM,
    [...command.split(" "), ...more, "--json", `--html=${path}`],
    { encoding: "utf8", timeout: DEADLINE, maxBuffer: 1 << 26 },
  );
  assert.ok([0, 1, 3, 4].includes(status), `${command} gave ${status}: ${stderr}`);
  return { path, report: JSON.parse(stdout) };
}

/** Run a command that a page shows, through the shell, and return its report. */
export function runShown(command) {
  const line = `${command.replace(/^run-problem/, '"$LAB_PROGRAM"')} --json`;
  const { stdout, stderr } = spawnSync("sh", ["-c", line], { encoding: "utf8", timeout: DEADLINE });
  assert.ok(stdout, `${command}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Give `use` the open page. Any complaint on the console, dialog or request fails the test. */
export async function visit({ path }, use, { hash = "", ...options } = {}) {
  const address = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport: PROJECTOR, ...options });
  const faults = [];

  page.setDefaultTimeout(DEADLINE);
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`error: ${error.stack}`));
  page.on("dialog", (dialog) => faults.push("dialog") && dialog.dismiss());
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  try {
    await page.goto(address + hash);
    await settle(page);
    assert.deepEqual(faults, []);
    await use(page);
    await settle(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

/** Wait until what a resize or a scroll set off has been drawn. */
export function settle(page) {
  return page.evaluate(async () => {
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
  });
}

export async function textOf(page, selector) {
  return (await page.locator(selector).allTextContents()).join("\n");
}

export async function assertShows(page, selector, part) {
  const text = await textOf(page, selector);
  assert.ok(text.includes(part), `no "${part}" in ${selector}: ${text.slice(0, 500)}`);
}

export async function assertFits(page, viewport) {
  await page.setViewportSize(viewport);
  await settle(page);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.ok(width <= viewport.width, `${width} pixels wide on a screen of ${viewport.width}`);
}
