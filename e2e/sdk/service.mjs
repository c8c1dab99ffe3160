// A service with the packed SDK installed, outside the checkout.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { scratchDir } from "../../scripts/scratch/person.mjs";
import { installed } from "../harness/installed.mjs";

const node24 = () => join(installed("node24"), "node_modules/node/bin/node");

/** Each Node, and the install with the providers' SDKs that npm picks for it. */
export const RUNTIMES = [
  { version: process.version.split(".")[0], node: () => process.execPath, providers: () => installed("sdk-providers") },
  { version: "v24", node: node24, providers: () => installed("sdk-providers-node24") },
];

export function filesIn(dir) {
  return readdirSync(dir, { recursive: true })
    .map((name) => join(dir, name))
    .filter((path) => statSync(path).isFile());
}

export const textIn = (dir) =>
  filesIn(dir)
    .map((path) => readFileSync(path, "utf8"))
    .join("\n");

/** Programs are written as ESM, with their imports first and one to a line. */
function asCommonJs(source) {
  const required = source.replace(/^ *import (\{.*\}) from (".*");$/gm, "const $1 = require($2);");
  return `(async () => {${required}\n})();`;
}

export function makeService({ install = installed("sdk-alone"), node = process.execPath, type = "mjs", env } = {}) {
  const dir = scratchDir();
  const state = env?.TRACENOTE_HOME ?? join(dir, "state");
  symlinkSync(join(install, "node_modules"), join(dir, "node_modules"));
  let programs = 0;

  /** `through` is a command that runs its arguments. */
  function launch(args, { through = [], env: more } = {}) {
    const [command, ...rest] = [...through, node, ...args];
    const child = spawn(command, rest, {
      cwd: dir,
      env: { PATH: process.env.PATH, HOME: dir, TRACENOTE_HOME: state, ...env, ...more },
    });
    onTestFinished(() => child.kill("SIGKILL"));
    const printed = { stdout: "" };
    child.stdout.on("data", (piece) => {
      printed.stdout += piece;
    });
    const ended = Promise.all([once(child, "close"), text(child.stderr)]);
    return {
      child,
      printed,
      ended: ended.then(([[status, signal], stderr]) => ({ status, signal, stderr, ...printed })),
    };
  }

  function start(source, options) {
    const file = join(dir, `program-${++programs}.${type}`);
    writeFileSync(file, type === "cjs" ? asCommonJs(source) : source);
    return launch([file], options);
  }

  /** Runs a program that must succeed, and gives the JSON that it printed. */
  async function json(source, options) {
    const { status, stdout, stderr } = await start(source, options).ended;
    if (status !== 0) throw new Error(`The service exited ${status}:\n${stdout}${stderr}`);
    return JSON.parse(stdout);
  }

  return { dir, state, launch, start, json, run: (source, options) => start(source, options).ended };
}
