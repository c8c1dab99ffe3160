// The packed `tracenote ui` in real Chromium.
import { expect, test } from "vitest";
import { makeTrace, modelStep, toolStep } from "../packages/store/test/make-trace.mjs";
import { playSession } from "../scripts/scratch/played-session.mjs";
import { recordLocally, sampleTrace } from "../scripts/scratch/sample-traces.mjs";
import { makeUser } from "./harness/agents.mjs";
import { openPage, screenshot, soon, textsOf } from "./harness/browser.mjs";
import { startUi } from "./harness/servers.mjs";

const HOUR_MS = 3_600_000;
const history = (count) => Array.from({ length: count }, (_, i) => sampleTrace(i, Date.now() - (i + 1) * 2 * HOUR_MS));

async function openUi(traces, path = "/", options) {
  const person = makeUser();
  recordLocally(person, traces);
  const server = await startUi(person);
  return { person, server, page: await openPage(server.url + path, options) };
}

const listed = (page) =>
  soon(() => page.locator(".row-link").evaluateAll((links) => links.map((link) => link.pathname.split("/").at(-1))));
const idsOf = (traces) => traces.map(({ id }) => id);
const selectedStep = (page) => page.getByRole("treeitem", { selected: true });

test("an empty page says what to do, then shows a session and its steps as they happen", async () => {
  const { person, page } = await openUi([]);
  await textsOf(page.locator(".notice pre")).toContain("tracenote init");
  await screenshot(page, "empty");

  person.tracenote("init");
  const session = playSession(person, "claude");
  await session.start();
  await session.prompt("Count quantities");
  await page.getByRole("link", { name: "Count quantities" }).click();
  await textsOf(page.locator(".title-line")).toEqual(["Count quantities Running"]);
  await session.shell("exit 3");
  await textsOf(page.getByRole("treeitem").last()).toEqual([expect.stringMatching(/^Bash exit 3 Error/)]);
  await session.answer("All tests pass.");
  await session.end();
  await textsOf(page.locator(".findings b")).toEqual(["Ended on a failing command", "Claimed success after a failure"]);
  await page.getByRole("button", { name: "Step 2" }).first().click();
  await textsOf(selectedStep(page)).toEqual([expect.stringContaining("exit 3")]);
});

test("search, filters and paging are kept in the address", async () => {
  const traces = history(120);
  const { page } = await openUi(traces);
  await listed(page).toEqual(idsOf(traces.slice(0, 50)));
  await screenshot(page, "traces");
  await page.getByRole("button", { name: "Older" }).click();
  await listed(page).toEqual(idsOf(traces.slice(50, 100)));
  await page.reload();
  await listed(page).toEqual(idsOf(traces.slice(50, 100)));

  await page.getByRole("searchbox").fill("checkout");
  await page.waitForURL(/q=checkout/);
  await page.getByLabel("Host").selectOption("Claude Code");
  const found = traces.filter(({ name }) => name.includes("checkout"));
  const filtered = found.filter(({ environment }) => environment.framework === "claude-code");
  expect(filtered.length).toBeGreaterThan(0);
  await listed(page).toEqual(idsOf(filtered));
  await listed(await openPage(page.url())).toEqual(idsOf(filtered));
  await page.goBack();
  await listed(page).toEqual(idsOf(found));

  await page.getByRole("searchbox").fill("nothinglikethis");
  await textsOf(page.locator(".notice h2")).toEqual(["No traces match"]);
});

test("the keyboard alone finds a trace, walks and folds its steps, and changes the theme", async () => {
  const steps = [
    { action: "user_prompt", input_preview: "Ship it" },
    modelStep("claude-haiku-4-5", { prompt_tokens: 1_000_000 }, { parent_id: "s0" }),
    toolStep("Bash", {
      parent_id: "s0",
      status: "denied",
      error: { error_type: "Denied", message: "No force pushes", recoverable: true },
    }),
  ];
  const nested = makeTrace("child", { name: "Notify", parent_id: "a" });
  const { page } = await openUi([makeTrace("a", { name: "Release", steps }), nested], "/", { colorScheme: "light" });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await listed(page).toHaveLength(2);
  await press("/", ..."release");
  await listed(page).toEqual(["a"]);
  await press("Enter", "Enter");
  await textsOf(page.getByRole("treeitem")).toHaveLength(3);

  await press("e");
  await textsOf(page.getByRole("region", { name: "Why it was denied" })).toEqual([expect.stringContaining("No force")]);
  await press("k");
  await textsOf(page.getByRole("region", { name: "Model call" })).toEqual([expect.stringContaining("$1.00")]);
  await page.waitForURL(/step=s1/);
  await press("Home");
  await textsOf(selectedStep(page)).toEqual([expect.stringContaining("Ship it")]);
  await press("ArrowLeft");
  await textsOf(page.getByRole("treeitem")).toHaveLength(1);
  await press("Escape");
  await page.getByRole("link", { name: "Notify" }).press("Enter");
  await page.getByRole("link", { name: "Parent trace" }).press("Enter");
  await textsOf(page.getByRole("heading", { level: 1 })).toEqual(["Release"]);

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(248, 248, 250)");
  await press("t");
  await page.reload();
  expect(await background()).toBe("rgb(14, 15, 18)");
});

test("a 10,000-step trace draws only the rows in view, and any step can be reached and linked to", async () => {
  const trace = sampleTrace(1, Date.now() - 24 * HOUR_MS, 10_000);
  trace.steps[7002].output_preview = "a needle";
  const { page } = await openUi([trace], `/traces/${trace.id}?step=step-9000`);
  const isInView = (step) =>
    soon(() =>
      selectedStep(page).evaluate((row) => {
        const { top, bottom } = row.getBoundingClientRect();
        return top > 0 && bottom <= innerHeight + 1 && row.id;
      }),
    ).toBe(step);
  await isInView("step-9000");
  await screenshot(page, "long-trace");
  // Nine hours long, yet a model call of a few seconds is more than a sliver.
  const widths = await page.locator(".kind-model .bar").evaluateAll((bars) => bars.map((bar) => bar.offsetWidth));
  expect(Math.max(...widths)).toBeGreaterThan(6);
  expect(await page.getByRole("treeitem").count()).toBeLessThan(80);
  await page.getByRole("tree").press("End");
  await isInView("step-9999");
  await page.getByRole("searchbox").fill("needle");
  await textsOf(page.getByRole("treeitem")).toHaveLength(2);
  await page.getByRole("searchbox").press("Enter");
  await isInView("step-7002");
});

test("usage shows the figures that stats gives, in every grouping", async () => {
  const { person, page } = await openUi(history(300), "/usage");
  for (const by of ["Day", "Model", "User", "Host", "Tool"]) {
    await page.getByRole("button", { name: by, exact: true }).click();
    const { rows } = person.json("stats", "--by", by.toLowerCase());
    const shown = (by === "Day" ? rows.reverse() : rows).map((row) =>
      expect.stringContaining(
        by === "Tool" ? `${row.key} ${row.tool_calls.toLocaleString("en")} ` : `$${row.cost_usd.toFixed(2)}`,
      ),
    );
    await textsOf(page.locator("tbody tr")).toEqual(shown);
    expect(await page.getByRole("slider").count()).toBe(by === "Tool" ? 3 : 4);
    await screenshot(page, `usage-${by.toLowerCase()}`);
  }
  await page.getByRole("slider", { name: "Tool calls by day" }).press("ArrowLeft");
  await textsOf(page.locator(".tooltip")).toEqual([expect.stringMatching(/Read \d+/)]);
});

test("recorded markup stays text on every page", async () => {
  const text = '<img src=x onerror="alert(1)"><b class="injected">';
  const error = { error_type: text, message: text, stack_trace: text, recoverable: false };
  const previews = { description: text, input_preview: text, output_preview: text, status: "error", error };
  const trace = makeTrace(text, {
    ...{ name: text, host: text, user: text, input_summary: text, tags: { [text]: text }, [text]: text },
    ...{ current_datetime: new Date().toISOString(), status: "error", errors: [error] },
    steps: [{ tool: { name: text, files: [text] }, ...previews }, modelStep(text, {}, previews)],
  });
  const { page } = await openUi([trace]);
  async function expectTextIn(selector) {
    await textsOf(page.locator(selector).first()).toEqual([expect.stringContaining(text)]);
    expect(await page.locator("img, .injected").count()).toBe(0);
  }
  await expectTextIn(".row-link");
  await page.locator(".row-link").click();
  await expectTextIn(".panel .facts");
  await page.getByRole("treeitem").first().click();
  await expectTextIn(".panel h2");
  await page.goto(new URL("/usage?by=user", page.url()).href);
  await expectTextIn(".legend");
});

test("a missing trace and a stopped server are said, and the page mends itself", async () => {
  const { person, server, page } = await openUi([], "/traces/late");
  await textsOf(page.locator(".notice h2")).toEqual(["There is no such trace"]);
  recordLocally(person, [makeTrace("late", { name: "Here now" })]);
  await textsOf(page.getByRole("heading", { level: 1 })).toEqual(["Here now"]);

  expect(await server.stop("SIGINT")).toBe(0);
  await textsOf(page.locator(".connection")).toEqual(["Reconnecting…"]);
  await page.getByRole("link", { name: "Traces" }).click();
  await textsOf(page.getByRole("alert")).toEqual([expect.stringContaining("The server is not answering")]);
  await screenshot(page, "error");
  await startUi(person, { port: new URL(server.url).port });
  await listed(page).toEqual(["late"]);
});

test("on a phone, no page scrolls sideways", async () => {
  const traces = history(20);
  const { page, server } = await openUi(traces, "/", { viewport: { width: 390, height: 800 } });
  const pages = { traces: ".row-link", [`traces/${traces[0].id}`]: ".step-row", usage: ".plot" };
  for (const [path, content] of Object.entries(pages)) {
    await page.goto(`${server.url}/${path}`);
    await page.locator(content).first().waitFor();
    await screenshot(page, `phone-${content.slice(1)}`);
    const widths = await page.locator("html, main").evaluateAll((all) => all.map(({ scrollWidth }) => scrollWidth));
    expect(Math.max(...widths), path).toBeLessThanOrEqual(390);
  }
});
