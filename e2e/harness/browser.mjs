// Real Chromium: the system's, or the program that CHROMIUM names.
import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { installed } from "./installed.mjs";

const TIMEOUT_MS = 60_000;
let launching;
afterAll(async () => (await launching)?.close());

/** Opens a page in a new profile. The test fails if the page throws, breaks its own policy, or calls another origin. */
export async function openPage(url, options = {}) {
  const { chromium } = createRequire(join(installed("browser"), "any.js"))("playwright-core");
  launching ??= chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const settings = { viewport: { width: 1440, height: 860 }, locale: "en-US", timezoneId: "UTC", ...options };
  const context = await (await launching).newContext(settings);
  context.setDefaultTimeout(TIMEOUT_MS);
  const page = await context.newPage();

  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    // The browser logs every 401, 404 and refused connection, which some tests bring about.
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
      faults.push(message.text());
  });
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`It called ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Opens a team server's page, and signs in. */
export async function signIn({ url, readKey }, options) {
  const page = await openPage(url, options);
  await page.getByLabel("Read key").fill(readKey);
  await page.getByRole("button", { name: "Sign in" }).click();
  return page;
}

/** An expectation that is tried until it holds. */
export const soon = (read) => expect.poll(read, { timeout: TIMEOUT_MS });

/** An expectation on the text of all that a locator finds, with white space evened out. */
export const textsOf = (locator) =>
  soon(async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim()));

/** Saves a picture into the folder that SCREENSHOTS names, if it names one. */
export async function screenshot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  mkdirSync(process.env.SCREENSHOTS, { recursive: true });
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), animations: "disabled" });
}
