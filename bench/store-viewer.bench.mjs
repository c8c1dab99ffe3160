// The installed `tracenote ui` in real Chromium, at a usual size and at ten times that.
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { startListening } from "../e2e/harness/listening.mjs";
import { checkout, installOutside } from "../scripts/install-outside.mjs";
import { scratchDir } from "../scripts/scratch/person.mjs";
import { recordLocally, sampleTrace } from "../scripts/scratch/sample-traces.mjs";
import { checkTarget, median, printTable } from "./harness/report.mjs";

const [TRACES, STEPS] = [200, 1000];
const FRAMES = 120;
const FRAME_MS = 1000 / 60;

const cli = join(installOutside(join(checkout, "e2e/installs/cli.json")), "node_modules/tracenote/bin/tracenote.cjs");
const { chromium } = createRequire(join(installOutside(join(checkout, "e2e/installs/browser.json")), "any.js"))(
  "playwright-core",
);

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The page's own CPU time for each frame, while it scrolls three rows a frame. */
async function scrollCost(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuMs = async () =>
    (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value * 1000;
  const before = await cpuMs();
  await page.getByRole("tree").evaluate(async (tree, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      tree.scrollTop += 90;
      await new Promise(requestAnimationFrame);
    }
  }, FRAMES);
  return ((await cpuMs()) - before) / FRAMES;
}

async function measure(browser, times) {
  const state = scratchDir();
  const long = sampleTrace(1e6, Date.now() - 86_400_000, STEPS * times);
  const history = Array.from({ length: TRACES * times }, (_, i) => sampleTrace(i, Date.now() - i * 3_600_000));
  recordLocally({ state }, [...history, long]);
  const ui = await startListening([cli, "ui", "--no-open", "--port", "0"], {
    cwd: state,
    env: { TRACENOTE_HOME: state },
  });
  try {
    const rebuild = await timed(() => fetch(`${ui.url}/api/v1/traces`));
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const opens = [];
    for (let round = 0; round < 5; round++) {
      opens.push(
        await timed(() =>
          page
            .goto(`${ui.url}/traces/${long.id}`)
            .then(() => page.waitForFunction(() => document.querySelector(".step-row"))),
        ),
      );
    }
    return {
      "build the index, ms": rebuild,
      "open the long trace, ms": median(opens),
      "CPU for a frame of scrolling, ms": await scrollCost(page),
      "peak memory of ui, MB": ui.peakMb(),
    };
  } finally {
    await ui.stop();
    rmSync(state, { recursive: true, force: true });
  }
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
try {
  const [usual, large] = [await measure(browser, 1), await measure(browser, 10)];
  printTable(
    Object.keys(usual).map((name) => ({
      "tracenote ui": name,
      "200 traces, one of 1,000 steps": usual[name].toFixed(1),
      "2,000 traces, one of 10,000 steps": large[name].toFixed(1),
      ratio: (large[name] / usual[name]).toFixed(1),
    })),
  );
  checkTarget(
    "nothing grows more than tenfold",
    Object.keys(usual).every((name) => large[name] <= 10 * usual[name]),
  );
  checkTarget("10,000 steps scroll at 60 frames a second", large["CPU for a frame of scrolling, ms"] < FRAME_MS);
} finally {
  await browser.close();
}
