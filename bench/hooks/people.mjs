// The scratch people whose hooks are timed.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installOutside } from "../../scripts/install-outside.mjs";
import { makePerson } from "../../scripts/scratch/person.mjs";
import { killProcessesOf } from "../../scripts/scratch/processes.mjs";
import { installedCli } from "../harness/time-hooks.mjs";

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

/** Someone with Tracenote installed for both hosts, and all its features on. */
export async function tracenoteUser(...flags) {
  const person = newPerson({ cli: process.env.BENCH_CLI ?? installedCli() });
  person.tracenote("init", ...flags);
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
