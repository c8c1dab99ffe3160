// Two people and a server around one remote. Hooks and syncs are the real ones, run in this process for speed.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { attributeFile, attributionFeature, authorsOf, syncNotes } from "@tracenote/attribution";
import { activePath, checkConfig, handleHook, strictSchemas } from "@tracenote/connector";
import {
  catchUpTeam,
  createOverlapFeature,
  createOverlapPlugin,
  openTeam,
  optIn,
  overlapShapes,
  syncTeam,
} from "@tracenote/overlap";
import { makePerson, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";

export const FILE = "src/cart.js";
/** Lines 4 to 8, once it is added to the file. */
export const TAX = "\nexport function withTax(amount) {\n  const rate = 0.2;\n  return amount * (1 + rate);\n}\n";

const schemas = strictSchemas([overlapShapes]);
const checker = { version: "test", check: (text, label, scope) => checkConfig(text, label, schemas[scope]) };
const features = [attributionFeature, createOverlapFeature()];
const plugins = [createOverlapPlugin({ authorsOf })];

/** With `hasNotes` off, a sync neither writes nor exchanges notes. */
export async function makeTeam({ hasNotes = true, shares = true, userConfig, cli } = {}) {
  const first = makePerson({ cli: null });
  first.write(".tracenote/config.json", { share: shares });
  first.git("add", "-A");
  first.git("commit", "-qm", "Set up");
  const remote = join(first.home, "remote.git");
  first.git("clone", "-q", "--bare", first.repo, remote);
  const [ana, ben, server] = ["Ana", "Ben", "Server"].map((name) => makePerson({ name, cli, clone: remote }));
  return { people: [ana, ben].map((person) => withTracenote(person, hasNotes, userConfig)), server, remote };
}

function withTracenote(person, hasNotes, userConfig) {
  const { state: home, env } = person;
  const runtime = { name: "tracenote", home, env, checker, features };
  const team = () => openTeam(runtime, person.repo);
  person.write(".git/config", `${person.read(".git/config")}[include]\npath = ${join(person.home, ".gitconfig")}\n`);
  if (userConfig) writeFile(join(home, "config.json"), userConfig);
  optIn(team().dir);

  async function afterSync(...args) {
    const problem = hasNotes && (await syncNotes(...args));
    if (problem) throw new Error(problem);
  }
  return Object.assign(person, {
    team,
    hook: (host, event, payload) =>
      handleHook({ args: [host, event], payload, home, env, now: Date.now() }, { checker, plugins }),
    blame: async (file) => (await attributeFile(team(), file)).ranges,
    async startSession(host, prompt = "Carry on", options = {}) {
      const session = playSession(person, host, options);
      await session.start();
      await session.prompt(prompt);
      return session;
    },
    async sync() {
      await catchUpTeam(team());
      await (team().settings.shares ? syncTeam(team(), { afterSync }) : attributionFeature.send(runtime, true));
    },
    /** As happens by itself, ten minutes after a session has ended. */
    retireSessions: () => rmSync(dirname(activePath(home, "any")), { recursive: true }),
  });
}

/** A team in which Ana's agent has added {@link TAX} to {@link FILE}, and nothing is committed. */
export async function withAgentEdit(options) {
  const { people, ...rest } = await makeTeam(options);
  const [ana, ben] = people;
  const session = await ana.startSession("claude", "Add VAT");
  await session.answer("I will add it.");
  await session.write(FILE, ana.read(FILE) + TAX);
  return { ana, ben, session, ...rest };
}

/** Each range as `4-8 <thread>`. */
export async function spansOf(person, file = FILE) {
  return (await person.blame(file)).map(
    ({ start_line, end_line, thread_id }) => `${start_line}-${end_line} ${thread_id}`,
  );
}
