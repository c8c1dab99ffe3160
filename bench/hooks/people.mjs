// The scratch people whose hooks are timed.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installOutside } from "../../scripts/install-outside.mjs";
import { makePerson, writeFile } from "../../scripts/scratch/person.mjs";
import { playSession } from "../../scripts/scratch/played-session.mjs";
import { killProcessesOf } from "../../scripts/scratch/processes.mjs";
import { publish } from "../../scripts/scratch/team.mjs";
import { installedCli } from "../harness/time-hooks.mjs";
import { SOURCE } from "./session-events.mjs";

const people = [];

export function newPerson(options) {
  people.push(makePerson(options));
  return people.at(-1);
}

export async function removePeople() {
  for (const person of people.splice(0)) {
    await killProcessesOf(person);
    rmSync(person.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

const CONFIG = {
  share: true,
  redact_patterns: ["ACME-\\d{6}"],
  policy: {
    presets: ["destructive"],
    deny_commands: ["npm publish", "terraform apply"],
    protect: [".github/**", "*.lock", { pattern: ".env*", deny_read: true }],
  },
  alerts: [{ on: ["error", "deny", "stuck"], keywords: ["production"] }],
};

/**
 * Someone with all features on: guard rules, alerts, and threads shared with a teammate who is at work in another part
 * of the same file. `flags` are those of `init`.
 */
export async function tracenoteUser(...flags) {
  const cli = process.env.BENCH_CLI ?? installedCli();
  const person = newPerson({ cli });
  person.write("src/cart.js", SOURCE);
  person.write(".tracenote/config.json", CONFIG);
  writeFile(join(person.state, "config.json"), { alert_channels: { desk: { command: "true" } } });
  person.tracenote("init", "--share", ...flags);

  const clone = publish(person, join(person.home, "shop.git"));
  const teammate = newPerson({ name: "Ana", cli, clone, env: { TRACENOTE_WORKER: "off" } });
  const session = playSession(teammate, "copilot");
  await session.prompt("Round the discounts in the cart total");
  await session.edit("src/cart.js", "price * 0.01", "Math.round(price * 0.01)");
  await session.answer("The first discount is rounded.");
  for (const member of [teammate, person]) member.tracenote("sync");
  if (!person.json("threads").some(({ user }) => user === "Ana")) throw new Error("The teammate's thread is missing.");
  return person;
}

/** Someone with Sticky Note's hooks, as its own `init` writes them. */
export function stickyNoteUser() {
  const person = newPerson({ cli: null, env: { USER: "dev" } });
  const install = installOutside(fileURLToPath(new URL("sticky-note.json", import.meta.url)));
  // Its questions each need a line that arrives after they are asked.
  person.exec("sh", "-c", 'yes "" | "$0" init', join(install, "node_modules/.bin/sticky-note"));
  person.git("add", ".");
  person.git("commit", "-qm", "Add hooks");
  const { hooks } = JSON.parse(person.read(".github/hooks/hooks.json"));
  const ofClaude = JSON.parse(person.read(".claude/settings.json")).hooks;
  person.hookCommand = (host, event) =>
    host === "copilot" ? hooks[event]?.[0].bash : ofClaude[event]?.[0].hooks[0].command;
  return person;
}
