import { Argument, type Command, Option } from "commander";
import { positiveNumber } from "../insights/parse-flags.js";

export function addTeamCommands(program: Command): void {
  program
    .command("threads")
    .description("list this repo's threads, yours and your teammates', the latest first")
    .argument("[text...]", "words to search for, or a thread's id; the best match comes first")
    .addOption(new Option("--status <status>").choices(["open", "stuck", "closed", "stale", "expired"]))
    .option("--user <name>", "git's user.name or user.email")
    .option("--host <name>", "such as copilot or claude")
    .option("--file <path>", "only those that edited this file, or one in this folder")
    .option("--limit <count>", "how many (default: 30 in a terminal, else all)", positiveNumber)
    .option("--json", "print JSON")
    .action(async (words, flags) => (await import("./threads.js")).threads(words, flags));
  program
    .command("who")
    .description("show who is working now, and where")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./who.js")).who(flags));
  program
    .command("overlap")
    .description("show others' work that overlaps with this checkout's")
    .argument("[files...]", "files that you are about to edit (default: those changed here)")
    .option("--json", "print JSON")
    .action(async (files, flags) => (await import("./overlap.js")).overlap(files, flags));
  program
    .command("claim")
    .description("ask others to stay out of some files; with no paths, list the claims")
    .argument("[paths...]", "files, folders or quoted globs")
    .option("-m, --note <text>", "why")
    .option("--for <time>", "how long, such as 30m, 2h or 3d", "24h")
    .option("--thread <id>", "hold it for one thread, so that it stops this checkout's other sessions too")
    .option("--release", "give up these paths or claim ids, or with none, all of this checkout's claims")
    .option("--json", "print JSON")
    .action(async (paths, flags) => (await import("./claim.js")).claim(paths, flags));
  program
    .command("resume-thread")
    .description("find a thread, and hand it to the next session that starts in this checkout")
    .argument("<text...>", "words from its prompts, narrative or files, or its id")
    .option("--json", "print the best match as JSON")
    .action(async (words, flags) => (await import("./resume-thread.js")).resumeThread(words, flags));
  program
    .command("close")
    .description("close one of your threads, stuck or not")
    .argument("[id]", "an id or its first characters (default: this checkout's latest)")
    .option("-m, --note <text>", "a handoff note for whoever comes next")
    .option("--json", "print the thread as JSON")
    .action(async (id, flags) => (await import("./close.js")).close(id, flags));
  program
    .command("sync")
    .description("exchange threads with the git remote now")
    .option("--earlier", "also share your threads from before sharing began, and imported ones")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./sync.js")).sync(flags));
  program
    .command("share")
    .description("show what you share from this clone, opt out, or opt in again")
    .addArgument(new Argument("[choice]", "off also withdraws what you have shared").choices(["on", "off"]))
    .option("--json", "print JSON")
    .action(async (choice, flags) => (await import("./share.js")).share(choice, flags));
  program
    .command("gc")
    .description("expire old threads and claims, here and on the remote")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./gc.js")).gc(flags));
}
