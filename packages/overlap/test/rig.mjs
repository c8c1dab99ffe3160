// The hook and the background work called as functions, on real git repos: the installed program without its Node starts.
import { checkConfig, handleHook, strictSchemas } from "@tracenote/connector";
import { onTestFinished, vi } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { publish } from "../../../scripts/scratch/team.mjs";
import {
  catchUpTeam,
  createOverlapFeature,
  createOverlapPlugin,
  openTeam,
  optIn,
  overlapShapes,
  readThreads,
  syncTeam,
} from "../src/index.js";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const HOSTS = ["copilot", "claude"];

const schemas = strictSchemas([overlapShapes]);
const checker = { version: "test", check: (text, label, scope) => checkConfig(text, label, schemas[scope]) };

/** Thirty distinct lines: line n is `const vn = n;`. */
export const LINES = Array.from({ length: 30 }, (_, i) => `const v${i + 1} = ${i + 1};\n`).join("");
/** The arguments of an edit of line n. */
export const line = (n, value = "0") => ["src/app.js", `const v${n} = ${n};`, `const v${n} = ${value};`];

export function person(options = {}) {
  const self = makePerson({ cli: null, ...options });
  // The background work reads git's config with this process's own environment.
  self.git("config", "user.name", self.name);
  self.git("config", "user.email", `${self.name.toLowerCase()}@example.com`);
  if (!options.clone) {
    self.write("src/app.js", LINES);
    if (options.config) self.write(".tracenote/config.json", options.config);
    self.git("add", ".");
    self.git("commit", "-qm", "Add the app");
  }
  const runtime = { name: "tracenote", home: self.state, env: self.env, checker, features: [createOverlapFeature()] };
  const plugins = [createOverlapPlugin()];
  const deliver = (host, event, payload) =>
    handleHook(
      { args: [host, event], payload, home: self.state, env: self.env, now: Date.now() },
      { checker, plugins },
    );
  return Object.assign(self, {
    runtime,
    deliver,
    session: (host = "copilot", more) => playSession(self, host, { deliver, ...more }),
    /** A session that has been given its task. */
    async begin(prompt, host, more) {
      const session = self.session(host, more);
      await session.start();
      return Object.assign(session, { first: await session.prompt(prompt) });
    },
    async team(folder = self.repo) {
      const team = openTeam(runtime, folder);
      await catchUpTeam(team);
      return team;
    },
    threads: async () => readThreads(await self.team()),
    sync: async (more) => syncTeam(await self.team(), more),
  });
}

/** People with clones of one remote, who share and have been told so. */
export function team(names = ["Ana", "Ben"], config = {}) {
  const first = person({ name: names[0], config: { share: true, ...config } });
  const remote = publish(first);
  const people = [first, ...names.slice(1).map((name) => person({ name, clone: remote }))];
  for (const { runtime, repo } of people) optIn(openTeam(runtime, repo).dir);
  const sync = async () => {
    for (const someone of [...people, ...people.slice(0, -1)]) await someone.sync();
  };
  return Object.assign(people, { remote, sync });
}

/** Moves the clock of this process, which goes on ticking. Files keep their real times. */
export function passTime(ms, { thenStop = false } = {}) {
  const now = Date.now();
  vi.useRealTimers();
  vi.useFakeTimers({ toFake: ["Date"], now: now + ms, shouldAdvanceTime: !thenStop, advanceTimeDelta: 1 });
  onTestFinished(() => vi.useRealTimers());
}
