import { type Command, Option } from "commander";
import { age, portNumber, positiveNumber } from "./parse-flags.js";

export function addServeCommands(program: Command): void {
  const store = new Option(
    "--store <place>",
    "a SQLite file or a ClickHouse URL (default: server.db in the state folder)",
  );
  const serve = program
    .command("serve")
    .description("run the viewer and an ingest API for a team")
    .configureHelp({ showGlobalOptions: true })
    .addOption(store.env("TRACENOTE_STORE"))
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--port <number>", "0 for any free port", portNumber, 4712)
    .option("--no-auth", "ask for no keys; allowed on loopback only")
    .option("--retention <age>", "delete traces older than this, such as 90d (default: keep them)", age)
    .option("--rate-limit <count>", "requests a second for each agent and reader (default: 200)", positiveNumber)
    .option(
      "--repo <folder>",
      "a clone whose team's threads to show; repeat it for more",
      (folder, earlier: string[] = []) => [...earlier, folder],
    )
    .action(async (flags) => (await import("./serve.js")).serve(flags));

  const admin = () => import("./serve-admin.js");
  const keys = serve.command("keys").description("create, list and revoke keys");
  keys
    .command("create")
    .description("make an ingest key for an agent, or a read key")
    .argument("<name>", "the agent's id, or who the read key is for")
    .option("--read", "make a key that reads all traces and sends none")
    .option("--json", "print JSON")
    .action(async (name, _, command) => (await admin()).keysCreate(name, command.optsWithGlobals()));
  keys
    .command("list")
    .description("list keys, without their secrets")
    .option("--json", "print JSON")
    .action(async (_, command) => (await admin()).keysList(command.optsWithGlobals()));
  keys
    .command("revoke")
    .description("revoke one key, or every key with a name")
    .argument("<id-or-name>")
    .action(async (which, _, command) => (await admin()).keysRevoke(which, command.optsWithGlobals()));

  serve
    .command("delete")
    .description("delete a trace from the server's store")
    .argument("<id>", "the trace's whole id")
    .action(async (id, _, command) => (await admin()).deleteTrace(id, command.optsWithGlobals()));
  serve
    .command("compact")
    .description("rewrite the server's store, leaving nothing of deleted traces on disk")
    .action(async (_, command) => (await admin()).compact(command.optsWithGlobals()));
}
