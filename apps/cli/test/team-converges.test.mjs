import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { runAsync } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { canListProcesses, processesOf } from "../../../scripts/scratch/processes.mjs";
import { seeded } from "../../../scripts/scratch/seeded.mjs";
import { makeTeam } from "../../../scripts/scratch/team.mjs";

const ROUNDS = 3;

/** All but the remote's own side of a push, which a real server would see through. */
function killClient(person) {
  const pids = processesOf(person, /^(?!.*(?:receive-pack|unpack-objects|index-pack|rev-list))/s);
  for (const pid of pids) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has just ended.
    }
  }
}

test.runIf(canListProcesses)(
  "ten clones that edit, sync and are killed at random end up with every thread",
  { timeout: 600_000 },
  async () => {
    const people = makeTeam(
      Array.from({ length: 10 }, (_, i) => `Dev${i}`),
      { env: { TRACENOTE_WORKER: "off" } },
    );
    const start = (person, ...args) => runAsync(["tracenote", ...args], { cwd: person.repo, env: person.env });
    const expected = [];
    let killed = 0;

    const everyone = (work) => Promise.all(people.map((person, i) => work(person, i)));
    const syncAll = () => everyone(async (person) => expect(await start(person, "sync")).toMatchObject({ status: 0 }));
    // Kills are spread over the time that a sync takes on this machine, just now.
    const began = Date.now();
    await syncAll();
    const spanMs = (Date.now() - began) * 1.5;

    await everyone(async (person, i) => {
      const { next, pick } = seeded(i);
      for (let round = 0; round < ROUNDS; round++) {
        const session = playSession(person, pick(["claude", "copilot"]));
        const file = `src/${person.name}-${round}.js`;
        await session.prompt(`Write ${file}`);
        await session.write(file, "export {};\n");
        expected.push(`${person.name}: Write ${file}: ${file}`);
        const running = start(person, pick(["sync", "sync", "flush", "gc"]));
        await Promise.race([running, sleep(next() * spanMs)]);
        killClient(person);
        if ((await running).status === null) killed++;
      }
    });

    await syncAll();
    await syncAll();
    expect(killed).toBeGreaterThan(3);
    await everyone(async (person) => {
      const threads = JSON.parse((await start(person, "threads", "--json")).stdout);
      const seen = threads.map(({ user, prompts, files_touched }) => `${user}: ${prompts}: ${files_touched}`);
      expect(seen.sort()).toEqual(expected.toSorted());
    });
    expect(people[0].git("-C", people.remote, "fsck", "--no-dangling")).toBe("");
  },
);
