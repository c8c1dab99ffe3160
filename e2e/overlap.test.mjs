// Two people, two clones, two real agents, and only a bare remote between them. No Tracenote command is run after `init`.
import { expect, test } from "vitest";
import { makeTeam } from "../scripts/scratch/team.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { openScreen } from "./harness/copilot-screen.mjs";

const ROUNDED = "Math.round(item.price)";
const TAXED = ", 0) * 1.2;";

/** Ana's agent changes `total()`, and commits nothing. */
async function afterAnasEdit(host) {
  const [ana, ben] = makeTeam(["Ana", "Ben"], { make: makeUser });
  const hers = await startAgent(ana, host);
  const work = [calls(hers.read("src/cart.js")), calls(hers.edit("src/cart.js", "item.price", ROUNDED))];
  await hers.run("Round the total to whole cents", [...work, { text: "Rounded." }]);
  expect(ana.read("src/cart.js")).toContain(ROUNDED);
  // Ben's model holds its reply until his background worker has heard.
  const hasHeard = () =>
    ben.filesHolding("Math.round").length === 0 && ben.filesHolding("edits src/cart.js").length > 0;
  return { ben, heard: () => expect.poll(hasHeard, { timeout: 120_000, interval: 250 }).toBe(true) };
}

const editSteps = (person) =>
  person
    .traces()[0]
    .steps.filter(({ tool }) => tool?.kind === "edit")
    .map(({ status }) => status);

function expectWarned(agent) {
  const warned = agent.model.requests.find((request) => request.includes("Tracenote stopped this edit once"));
  expect(warned).toMatch(/Ana is editing src\/cart\.js at line 2.{0,200}Round the total to whole cents/);
}

test("Claude Code edits first: Copilot is denied once, its screen and its model are told, and the retry lands", async () => {
  const { ben, heard } = await afterAnasEdit("claude");
  const his = await startAgent(ben, "copilot");
  const addTax = calls(his.edit("src/cart.js", ", 0);", TAXED));
  const screen = await openScreen(ben, his);
  let isUntouched;
  const retry = { ...addTax, before: () => (isUntouched = !ben.read("src/cart.js").includes(TAXED)) };
  his.model.play([{ ...addTax, before: heard }, retry, { text: "Tax is in." }]);
  await screen.say("Add tax");
  await screen.waitFor(/Tax is in/);

  expect(screen.text()).toMatch(/Tracenote: Ana is editing src\/cart\.js/);
  expectWarned(his);
  expect([isUntouched, ben.read("src/cart.js").includes(TAXED)]).toEqual([true, true]);
  expect(editSteps(ben)).toEqual(["denied", "ok"]);
});

test("Copilot edits first: Claude Code is denied once, its user and its model are told, and the retry lands", async () => {
  const { ben, heard } = await afterAnasEdit("copilot");
  const his = await startAgent(ben, "claude");
  const addTax = calls(his.edit("src/cart.js", ", 0);", TAXED));
  const { stdout } = await his.run("Add tax", [
    { ...calls(his.read("src/cart.js")), before: heard },
    addTax,
    addTax,
    { text: "Tax is in." },
  ]);

  expect(stdout).toMatch(/Tracenote: Ana is editing src\/cart\.js/);
  expectWarned(his);
  expect(ben.read("src/cart.js")).toContain(TAXED);
  expect(editSteps(ben)).toEqual(["denied", "ok"]);
});

test.each(["copilot", "claude"])("%s: a sibling edit in the same batch does not slip through", async (host) => {
  const { ben, heard } = await afterAnasEdit(host === "claude" ? "copilot" : "claude");
  const his = await startAgent(ben, host);
  const batch = calls(
    his.edit("src/cart.js", ", 0);", TAXED),
    his.edit("src/cart.js", "(sum, item)", "(sum, item, _)"),
  );
  await his.run("Add tax", [
    { ...calls(his.read("src/cart.js")), before: heard },
    batch,
    batch,
    { text: "Tax is in." },
  ]);
  expect(editSteps(ben)).toEqual(["denied", "denied", "ok", "ok"]);
});
