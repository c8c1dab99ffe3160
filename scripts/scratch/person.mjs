// A person with a home folder and a git checkout of their own, for the tour, the tests and the benchmarks.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { workersOf } from "./processes.mjs";

export const CART = "export function total(items) {\n  return items.reduce((sum, item) => sum + item.price, 0);\n}\n";
const builtCli = fileURLToPath(new URL("../../apps/cli/bin/tracenote.cjs", import.meta.url));

export const scratchDir = () => realpathSync(mkdtempSync(join(tmpdir(), "tracenote-")));

export function writeFile(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof content === "string" || Buffer.isBuffer(content) ? content : `${JSON.stringify(content, null, 2)}\n`,
  );
}

/**
 * `cli` is the script to put on PATH as `tracenote` (default: this checkout's build; `null` for none).
 * `clone` is a remote to clone; without it, the repo is a new small shop.
 */
export function makePerson({ name = "Dev", home = scratchDir(), cli = builtCli, clone, env: extra } = {}) {
  const repo = join(home, "shop");
  const bin = join(home, "bin");
  const state = join(home, "state");
  mkdirSync(bin, { recursive: true });
  symlinkSync(process.execPath, join(bin, "node"));
  if (cli) symlinkSync(cli, join(bin, "tracenote"));
  const gitFolder = process.env.PATH.split(delimiter).find((folder) => existsSync(join(folder, "git")));
  const env = {
    HOME: home,
    TMPDIR: home,
    TRACENOTE_HOME: state,
    PATH: [bin, "/usr/bin", "/bin", gitFolder].join(delimiter),
    LANG: "C.UTF-8",
    ...extra,
  };
  writeFile(
    join(home, ".gitconfig"),
    `[user]\nname = ${name}\nemail = ${name.toLowerCase()}@example.com\n[init]\ndefaultBranch = main\n`,
  );

  const person = {
    name,
    home,
    repo,
    state,
    env,
    exec: (program, ...args) => execFileSync(program, args, { cwd: repo, env, encoding: "utf8", stdio: "pipe" }).trim(),
    git: (...args) => person.exec("git", ...args),
    /** The files in the state folder that hold this text. */
    filesHolding: (text) =>
      readdirSync(state, { recursive: true }).filter((file) => ifFile(join(state, file))?.includes(text)),
    read: (path) => readFileSync(join(repo, path), "utf8"),
    write: (path, content) => writeFile(join(repo, path), content),
    /** Runs `tracenote`, and gives `{ status, stdout, stderr }`. */
    run: (args, options) =>
      spawnSync("tracenote", args, {
        cwd: repo,
        encoding: "utf8",
        maxBuffer: 1 << 28,
        ...options,
        env: { ...env, ...options?.env },
      }),
    /** Runs `tracenote`, which must succeed, and gives its output. */
    tracenote(...args) {
      const { status, stdout, stderr, error } = person.run(args);
      if (status !== 0) throw error ?? new Error(`tracenote ${args.join(" ")} exited ${status}:\n${stdout}${stderr}`);
      return stdout;
    },
    json: (...args) => JSON.parse(person.tracenote(...args, "--json")),
    /** Every whole trace, oldest first. */
    traces: () =>
      person
        .json("list")
        .reverse()
        .map(({ id }) => person.json("show", id)),
    /** The command that `init` installed for an event. */
    hookCommand(host, event) {
      const file = host === "copilot" ? ".github/hooks/tracenote.json" : ".claude/settings.json";
      const entry = JSON.parse(person.read(file)).hooks[event].at(-1);
      return entry.bash ?? entry.hooks[0].command;
    },
    /** Runs that command as its host would, and resolves to `{ status, stdout, stderr }`. */
    hook(host, event, payload, options) {
      const shell = host === "copilot" ? ["bash", "--norc", "--noprofile"] : ["sh"];
      const input = typeof payload === "string" || Buffer.isBuffer(payload) ? payload : JSON.stringify(payload);
      return runAsync([...shell, "-c", person.hookCommand(host, event)], {
        cwd: repo,
        input,
        ...options,
        env: { ...env, ...options?.env },
      });
    },
    /** Ends this person's background worker, which lingers while a shared repo has an open session. */
    stopWorker() {
      try {
        process.kill(Number(readFileSync(join(state, "worker.lock"), "utf8")) || Number.NaN);
      } catch {
        // None is running.
      }
    },
    /** Resolves once the background worker has gone. */
    async idle() {
      for (let quiet = 0; quiet < 8; await sleep(100))
        quiet = existsSync(join(state, "worker.lock")) || workersOf(person).length > 0 ? 0 : quiet + 1;
    },
  };

  if (clone) execFileSync("git", ["clone", "-q", clone, repo], { env, stdio: "pipe" });
  else {
    person.write("src/cart.js", CART);
    person.write("README.md", "# Shop\n");
    for (const args of ["init -q", "add .", "commit -qm Start"]) person.git(...args.split(" "));
  }
  return person;
}

export function runAsync([program, ...args], { input, ...options }) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, options);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    // A hook that has nothing to do may exit before reading its input.
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}

function ifFile(path) {
  try {
    return readFileSync(path);
  } catch (error) {
    if (error.code === "EISDIR" || error.code === "ENOENT") return undefined;
    throw error;
  }
}
