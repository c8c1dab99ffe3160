import { createInterface } from "node:readline/promises";
import { isApproved, policiesOf, setApproved } from "@tracenote/policy";
import { formatJson, UserError } from "@tracenote/terminal";
import { rulesHere } from "./rules-here.js";

function repoChecks() {
  const here = rulesHere();
  const checks = policiesOf(here.config).find(({ scope }) => scope === "repo")?.checks ?? [];
  return { ...here, commands: [...new Set(checks.map(({ command }) => command))] };
}

/** As JSON, so that a line break or a control character cannot hide a part of what is being approved. */
const shown = (command: string) => formatJson(command);
const listed = (commands: string[]) => commands.map((command) => `\n  ${shown(command)}`).join("");

export async function approve(command: string | undefined): Promise<void> {
  const { home, repo, commands } = repoChecks();
  const accept = (exact: string) => {
    setApproved(home, repo, exact, true);
    console.log(`Approved ${shown(exact)} for this repo.`);
  };
  if (command !== undefined) {
    if (!commands.includes(command))
      throw new UserError(`No check of this repo has exactly that command.${listed(commands)}`);
    return accept(command);
  }

  const waiting = commands.filter((one) => !isApproved(home, repo, one));
  if (waiting.length === 0) return console.log("No check of this repo is waiting for approval.");
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new UserError(
      `There is no terminal to ask in. Give the exact command to \`tracenote policy approve\`, one of:${listed(waiting)}`,
    );
  }
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  try {
    for (const one of waiting) {
      console.log(`This repo wants to run, with your rights, while an agent works:${listed([one])}`);
      if (/^y(?:es)?$/i.test((await terminal.question("Approve? [y/N] ")).trim())) accept(one);
    }
  } finally {
    terminal.close();
  }
}

export function revoke(command: string | undefined): void {
  const { home, repo, commands } = repoChecks();
  const approved = (command === undefined ? commands : [command]).filter((one) => isApproved(home, repo, one));
  for (const one of approved) setApproved(home, repo, one, false);
  console.log(
    approved.length > 0 ? `No longer approved:${listed(approved)}` : "There is no such approval for this repo.",
  );
}
