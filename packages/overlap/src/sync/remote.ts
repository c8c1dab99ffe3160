import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { digest, listDir } from "@tracenote/state";
import { UserError } from "@tracenote/terminal";
import type { Team } from "../team/open-team.js";
import { fieldsOf, git } from "./git.js";
import { LOCAL_REFS, WRITER } from "./ref-format.js";

const LIST_TIMEOUT_MS = 20_000;
/** Ends a stalled transfer even if nobody is left to time it. */
const STALL_GUARD = ["-c", "http.lowSpeedLimit=1", "-c", "http.lowSpeedTime=60"];

/** With these, fetching and pushing touch nothing but the refs that are named. */
export const FETCH_FLAGS =
  "--quiet --no-tags --no-prune --refmap= --no-write-fetch-head --no-recurse-submodules --no-auto-gc --no-filter --no-write-commit-graph".split(
    " ",
  );
export const PUSH_FLAGS = "--quiet --no-verify --no-follow-tags --no-signed --recurse-submodules=no".split(" ");

/** The remote that a clone syncs with. If it has none of that name, that is an error: another could have other readers. */
export async function remoteOf({ repo, settings }: Team): Promise<{ name: string; url: string }> {
  const wanted = "^(tracenote\\.remote|remote\\..*\\.url)$";
  const output = await git(repo.root, ["config", "-z", "--get-regexp", wanted]).catch(() => Buffer.alloc(0));
  const config = new Map(fieldsOf(output).map((entry) => entry.split("\n", 2) as [string, string]));
  const name = config.get("tracenote.remote") || settings.remote;
  const url = config.get(`remote.${name}.url`);
  if (url) return { name, url };
  throw new UserError(
    `This clone has no git remote named "${name}". Add it with \`git remote add\`, or name another with \`git config tracenote.remote <name>\`.`,
  );
}

export interface Remote {
  name: string;
  /** Changes with its address and the prefix. It is a digest, since an address may hold a token. */
  place: string;
  /** Each writer's commit. */
  list(): Promise<Map<string, string>>;
  fetch(writers: readonly string[]): Promise<unknown>;
  push(writer: string, commit: string): Promise<unknown>;
  /** With `ifAt`, only if the ref is still there. */
  remove(writer: string, ifAt?: string): Promise<unknown>;
}

export async function openRemote(team: Team): Promise<Remote> {
  const { repo, settings } = team;
  const { name, url } = await remoteOf(team);
  const refOf = (writer: string) => settings.refPrefix + writer;
  const push = (flag: string, refspec: string) =>
    git(repo.root, [
      ...STALL_GUARD,
      "-c",
      `remote.${name}.mirror=false`,
      "push",
      ...PUSH_FLAGS,
      flag,
      "--",
      name,
      refspec,
    ]);
  return {
    name,
    place: digest(`${url} ${settings.refPrefix}`),
    async list() {
      const args = [...STALL_GUARD, "ls-remote", "--refs", "--", name, refOf("*")];
      const lines = (await git(repo.root, args, { timeoutMs: LIST_TIMEOUT_MS })).toString().split("\n");
      const tips = lines.flatMap((line): [string, string][] => {
        const [commit = "", ref = ""] = line.split("\t");
        const writer = ref.slice(settings.refPrefix.length);
        return ref === refOf(writer) && WRITER.test(writer) ? [[writer, commit]] : [];
      });
      return new Map(tips);
    },
    fetch(writers) {
      const input = writers.map((writer) => `+${refOf(writer)}:${LOCAL_REFS}${writer}\n`).join("");
      return git(repo.root, [...STALL_GUARD, "fetch", ...FETCH_FLAGS, "--stdin", "--", name], { input });
    },
    push: (writer, commit) => push("--force", `${commit}:${refOf(writer)}`),
    remove: (writer, ifAt) =>
      push(ifAt ? `--force-with-lease=${refOf(writer)}:${ifAt}` : "--force", `:${refOf(writer)}`),
  };
}

/** A git that was killed leaves its lock on one of our refs. A live one holds it for a moment only. */
export async function clearStaleLocks({ repo }: Team): Promise<void> {
  const folder = join(repo.commonDir, LOCAL_REFS);
  const locks = listDir(folder).filter((name) => name.endsWith(".lock"));
  if (locks.length > 0) await sleep(1000);
  for (const name of locks) rmSync(join(folder, name), { force: true });
}

/** A ref that stays behind only keeps some objects alive. */
export async function dropLocalRef({ repo }: Team, writer: string): Promise<void> {
  await git(repo.root, ["update-ref", "-d", LOCAL_REFS + writer]).catch(() => {});
}
