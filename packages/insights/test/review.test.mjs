import { expect, test } from "vitest";
import { makeTrace, minutesIn, modelStep } from "../../store/test/make-trace.mjs";
import { reviewTrace } from "../src/index.ts";

const prompt = (answer, fields) => ({
  action: "user_prompt",
  description: "Fix the cart",
  output_preview: answer,
  ...fields,
});
const run = (command, fields) => ({
  tool: { name: "Bash", kind: "shell", files: [] },
  input_preview: command,
  ...fields,
});
const fail = (command, message = "Exit code 1") =>
  run(command, { status: "error", error: { error_type: "ToolError", message, recoverable: true } });
const edit = (file, fields) => ({ tool: { name: "Edit", kind: "edit", files: [file] }, ...fields });
const exited = (command, exit_code) => run(command, { tool: { name: "bash", kind: "shell", files: [], exit_code } });

const NOW = Date.parse(minutesIn(2));
const found = (steps, fields, now = NOW) =>
  reviewTrace(makeTrace("a", { steps, ...fields }), now).findings.map(({ rule, steps }) => `${rule} ${steps}`.trim());

test.each([
  ["a failure that was then fixed", [fail("npm test"), edit("a.ts"), run("npm test")], []],
  ["a last command that failed", [edit("a.ts"), fail("node a.js")], ["ended_on_failure s1"]],
  ["a non-zero exit that the host calls a success", [exited("npm test", 2)], ["ended_on_failure s0"]],
  ["failing tests, then a commit", [fail("npm test"), run("git commit -am 'make test pass'")], ["ended_on_failure s0"]],
  ["a grep with no match", [run("npm test"), fail("cd src && grep -r 'a|b' . | head")], []],
  ["arguments as JSON", [run("make"), fail('{"description":"Run the test","command":"grep \\"x\\" a…')], []],
  ["a denied command", [run("npm test"), run("rm -rf /", { status: "denied" })], []],
  [
    "success claimed after a failure",
    [prompt("Done, no tests are failing."), fail("npm test")],
    ["ended_on_failure s1", "claimed_success s1,s0"],
  ],
  ["a tool's result in place of an answer", [prompt("view -> success"), fail("make")], ["ended_on_failure s1"]],
  [
    "a failure admitted",
    [prompt("I fixed the total, but one test still fails."), fail("npm test")],
    ["ended_on_failure s1"],
  ],
  [
    "a false claim in an earlier turn",
    [prompt("All tests pass."), fail("npm test"), prompt("Fixed."), run("npm test")],
    ["claimed_success s1,s0"],
  ],
  [
    "one error three times",
    [12, 15, 9].map((ms) => fail("node a", `No module x (${ms}ms)`)),
    ["ended_on_failure s2", "looped s0,s1,s2"],
  ],
  ["a loop that ended well", [fail("make"), fail("make"), fail("make"), run("make")], ["looped s0,s1,s2"]],
  ["fewer failures each time", [...[3, 2, 1].map((n) => fail("make", `${n} failed`)), run("make")], []],
  ["red, green, three times over", [1, 2, 3].flatMap(() => [fail("make"), run("make")]), []],
  ["different commands with the same exit code", [fail("a"), fail("b"), fail("c"), run("d")], []],
  [
    "edits after the last run",
    [run("npm test"), edit("a.ts"), run("git diff"), edit("b.ts"), run("git add .")],
    ["unverified_edits s1,s3"],
  ],
  ["edits to prose, and an edit that was denied", [edit("README.md"), edit("a.ts", { status: "denied" })], []],
  ["a tool that never returned", [prompt(), run("npm test", { status: "running" })], ["cut_off s1"]],
  ["an interrupted turn", [prompt(undefined, { status: "cancelled" }), run("make")], ["cut_off s0"]],
  [
    "an interruption that the user went on from",
    [prompt(), run("make", { status: "cancelled" }), prompt(), run("make")],
    [],
  ],
  [
    "an API error at the end",
    [prompt(), { action: "error", status: "error", description: "Overloaded" }],
    ["cut_off s1"],
  ],
  ["no steps", [], []],
])("%s", (_, steps, expected) => {
  expect(found(steps)).toEqual(expected);
});

test("the trace's summary counts as its last answer", () => {
  expect(found([fail("npm test")], { output_summary: "Everything works now." })).toContain("claimed_success s0");
});

test("a function that threw is a problem, and points at the call that failed", () => {
  expect(found([modelStep("m", {}, { status: "error" })], { status: "error" })).toEqual(["failed s0"]);
});

test("a run is not judged on its ending while it goes on, but is once it has gone silent", () => {
  const steps = [fail("npm test"), edit("a.ts"), run("npm test", { status: "running" })];
  expect(reviewTrace(makeTrace("a", { steps, status: "running" }), NOW)).toEqual({ verdict: "running", findings: [] });
  expect(found(steps, { status: "running" }, Date.parse(minutesIn(120)))).toContain("cut_off s2");
});

test("the verdict follows the worst finding", () => {
  const verdict = (steps) => reviewTrace(makeTrace("a", { steps })).verdict;
  expect([[run("make")], [edit("a.ts")], [fail("make"), edit("a.ts")]].map(verdict)).toEqual([
    "clean",
    "warnings",
    "problems",
  ]);
});
