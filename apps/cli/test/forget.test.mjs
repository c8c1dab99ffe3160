import { utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { makeTeam } from "../../../scripts/scratch/team.mjs";

const env = { TRACENOTE_WORKER: "off" };

async function record(person, prompt) {
  const session = playSession(person, "claude");
  await session.prompt(prompt);
  await session.write(`${session.id}.js`, "export {};\n");
  return session.id;
}

test("a forgotten session leaves no text here, on the remote, or with a teammate who has synced", async () => {
  const [ana, ben] = makeTeam(["Ana", "Ben"], { env });
  await record(ana, "Keep this one");
  const id = await record(ana, "The door code is marzipan");
  for (const person of [ana, ben]) person.tracenote("sync");
  expect(ana.json("list", "marzipan")).toHaveLength(1);
  expect(ben.filesHolding("marzipan")).not.toEqual([]);

  expect(ana.tracenote("forget", id.slice(0, 8))).toBe(`Forgot session ${id}.\n`);
  ben.tracenote("sync");
  for (const person of [ana, ben]) {
    expect(person.json("threads")).toMatchObject([{ prompts: ["Keep this one"] }]);
    expect(person.filesHolding("marzipan")).toEqual([]);
    expect(person.git("log", "--all", "-p")).not.toContain("marzipan");
  }
  expect(ana.json("list")).toMatchObject([{ description: "Keep this one" }]);
});

test("--older-than forgets only the sessions that have been idle for longer, and nothing goes without being named", async () => {
  const dev = makePerson({ env });
  dev.tracenote("init");
  const [old] = [await record(dev, "Old"), await record(dev, "New")];
  const then = new Date(Date.now() - 200 * 86_400_000);
  utimesSync(join(dev.state, "journals", `${old}.jsonl`), then, then);
  for (const args of [[], [""], [old, "--older-than", "1d"]])
    expect(dev.run(["forget", ...args])).toMatchObject({
      status: 1,
      stderr: "Give either a trace's id or --older-than.\n",
    });
  dev.tracenote("forget", "--older-than", "180d");
  expect(dev.json("list")).toMatchObject([{ description: "New" }]);
});
