import { formatJson } from "@tracenote/terminal";
import type { Command } from "commander";
import { diagnose } from "../doctor/diagnose.js";
import { HOSTS } from "../hosts/hosts.js";
import { pause, unpause } from "../journal/pauses.js";
import type { Feature, Runtime } from "../program/feature.js";
import { findRepo } from "../repo/find-repo.js";
import { runWorker } from "../worker/run-worker.js";
import { flushCommand } from "./flush-command.js";
import { initCommand, uninstallCommand } from "./install-commands.js";
import { printChecks } from "./print-checks.js";

/** The commands that `tracenote` and `tracenote-connector` share. */
export function addConnectorCommands(
  program: Command,
  runtime: () => Runtime,
  features: readonly Feature[] = [],
): void {
  const names = (hosts: typeof HOSTS) => hosts.map(({ name }) => name).join(",");
  const init = program
    .command("init")
    .description("install the hooks in this repo")
    .option("--hosts <list>", `any of ${names(HOSTS)} (default: ${names(HOSTS.filter(({ isDefault }) => isDefault))})`)
    .option("--user", "install for yourself, in every repo")
    .action((flags) => initCommand(runtime(), flags));
  for (const [flag, help] of features.flatMap(({ initFlags = {} }) => Object.entries(initFlags)))
    init.option(flag, help);

  program
    .command("uninstall")
    .description("remove what init added")
    .option("--user", "remove your own hooks instead of the repo's")
    .action((flags) => uninstallCommand(runtime(), flags));

  program
    .command("doctor")
    .description("check the install, and say how to mend it")
    .option("--json", "print JSON")
    .action(async ({ json }) => {
      const checks = await diagnose(runtime(), findRepo(process.cwd())?.root);
      if (json) console.log(formatJson(checks));
      else printChecks(checks);
      if (checks.some(({ level }) => level === "problem")) process.exitCode = 1;
    });

  program
    .command("pause")
    .description("turn the hooks off, in all your repos")
    .action(() => {
      const { name, home } = runtime();
      console.log(
        `${pause(home) ? "Paused" : "Already paused"}: no recording, warnings or guard rules until \`${name} unpause\`.`,
      );
    });

  program
    .command("unpause")
    .description("turn the hooks on again")
    .action(() => console.log(unpause(runtime().home) ? "Recording again." : "Recording was not paused."));

  program
    .command("flush")
    .description("finish pending work now, and fail if any is left")
    .action(() => flushCommand(runtime()));

  // Only for the help: the program's first lines hand `hook` to a bundle of its own.
  program.command("hook [host] [event]").description("what the agents call: payload on stdin, reply on stdout");
  program.command("worker", { hidden: true }).action(() => runWorker(runtime()));
}
