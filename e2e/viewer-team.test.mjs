// The Team page in real Chromium, with threads that came through a real git remote.
import { expect, test } from "vitest";
import { playSession } from "../scripts/scratch/played-session.mjs";
import { makeTeam } from "../scripts/scratch/team.mjs";
import { makeUser } from "./harness/agents.mjs";
import { openPage, screenshot, signIn, textsOf } from "./harness/browser.mjs";
import { startServe, startUi } from "./harness/servers.mjs";

const MARKUP = "Fix <img src=x> in the checkout";

async function begin(person, host, branch, prompt) {
  person.git("checkout", "-qb", branch);
  const session = playSession(person, host);
  await session.start();
  await session.prompt(prompt);
  return session;
}

const itemsOf = (page, name) => textsOf(page.getByRole("region", { name }).locator("> ul > li"));

test("ui and serve show who works where, overlaps, claims, and what a stuck thread tried", async () => {
  const [ana, ben, chen, operator] = makeTeam(["Ana", "Ben", "Chen", "Operator"], { make: makeUser });
  const anas = await begin(ana, "claude", "quantity", "Make the cart total respect quantity");
  await anas.edit("src/cart.js", "item.price", "item.price * item.quantity");
  const bens = await begin(ben, "copilot", "coupons", "Apply coupons to the total");
  await bens.edit("src/cart.js", "item.price", "item.price - item.coupon");
  const chens = await begin(chen, "claude", "checkout", MARKUP);
  await chens.write("src/checkout.js", "export {};\n");
  for (let i = 0; i < 3; i++) await chens.shell("echo 'connect ECONNREFUSED: no payment sandbox'; exit 1 # npm test");
  await chens.answer("I could not get the tests to pass.");
  await chens.end();
  ben.tracenote("claim", "src/coupons/**", "--note", "Rewriting the coupon rules");
  for (const person of [chen, ana, ben, ana]) person.tracenote("sync");

  const ui = await startUi(ana);
  const page = await openPage(`${ui.url}/traces/${ana.json("list")[0].id}`);
  await page.getByRole("link", { name: "Thread" }).click();
  const panel = page.getByRole("complementary", { name: "Thread" });
  await textsOf(panel).toEqual([expect.stringMatching(/^Make the cart total.*Open the trace.*src\/cart\.js/)]);
  await page.keyboard.press("Escape");
  await textsOf(panel).toEqual([]);

  await itemsOf(page, "Working now").toEqual([
    expect.stringMatching(/Ben Copilot CLI coupons .*Apply coupons to the total src\/cart\.js/),
    expect.stringMatching(/Ana Claude Code quantity .*src\/cart\.js/),
  ]);
  await itemsOf(page, "Overlaps").toEqual([expect.stringMatching(/^src\/cart\.js line 2 Same lines .*Ben.*Ana/)]);
  await itemsOf(page, "Claims").toEqual([expect.stringMatching(/Ben .*Rewriting the coupon rules src\/coupons/)]);
  await itemsOf(page, "Stuck").toEqual([expect.stringMatching(/Chen .*failed 3 times.*no payment sandbox/)]);
  await screenshot(page, "team");
  await page.getByRole("link", { name: MARKUP }).first().press("Enter");
  await textsOf(panel).toEqual([expect.stringMatching(/What it tried.*ECONNREFUSED.*tracenote resume-thread/)]);
  expect(await page.locator("img").count()).toBe(0);
  await screenshot(page, "team-thread");

  ben.tracenote("claim", "--release");
  ana.tracenote("sync");
  await itemsOf(page, "Claims").toEqual(["No one has claimed any files."]);

  await begin(operator, "claude", "own", "Something of my own");
  const served = await signIn(await startServe(operator, { args: ["--repo", "."] }));
  await served.getByRole("link", { name: "Team" }).click();
  await itemsOf(served, "Overlaps").toEqual([expect.stringMatching(/^src\/cart\.js Same file .*Ana.*Ben/)]);
  await textsOf(served.locator(".row-link")).toEqual([
    MARKUP,
    "Apply coupons to the total",
    "Make the cart total respect quantity",
  ]);
});
