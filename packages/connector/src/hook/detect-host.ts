import { existsSync } from "node:fs";
import type { Env } from "@tracenote/state";
import type { Host, Payload, Scope } from "../hosts/host.js";
import { HOSTS, hostNamed } from "../hosts/hosts.js";
import { asText } from "../hosts/payload.js";
import { findRepo } from "../repo/find-repo.js";

export interface Detected {
  host: Host;
  event: string;
}

/**
 * Reads `[host] [event] [--<framework>]`. The host is the argument, else the flag, else the environment's, else the
 * payload's shape. Gives `undefined` if another host is running this hook and will record the event through its own.
 */
export function detectHost(args: readonly string[], payload: Payload, env: Env): Detected | undefined {
  const words = args.filter((arg) => !arg.startsWith("-"));
  const named = hostNamed(words[0]);
  if (!named && words.length > 1)
    throw new Error(`"${words[0]}" is not a host; use ${HOSTS.map(({ name }) => name).join(", ")}.`);
  const event = words[named ? 1 : 0] ?? asText(payload.hook_event_name);
  if (!event) throw new Error("The event is not named; run `tracenote hook <host> <event>`.");

  const host = named ?? HOSTS.find(({ framework }) => args.includes(`--${framework}`)) ?? guessHost(payload, env);
  const borrower = HOSTS.find((other) => other.borrowsHook?.(host, payload, env));
  if (!borrower) return { host, event };
  const root = findRepo(process.cwd())?.root;
  const scopes: Scope[] = root ? [{ kind: "repo", root }, { kind: "user" }] : [{ kind: "user" }];
  return scopes.some((scope) => existsSync(borrower.hookFile(scope, env).path)) ? undefined : { host: borrower, event };
}

/** One agent can be started from inside another, and then the environment names both. */
function guessHost(payload: Payload, env: Env): Host {
  const ancestors = HOSTS.filter((host) => host.matchesEnv(env));
  const byShape = (hosts: readonly Host[]) => hosts.find((host) => host.matchesPayload(payload));
  const host = byShape(ancestors) ?? byShape(HOSTS) ?? ancestors[0];
  if (!host) throw new Error("The payload does not show which host sent it; run `tracenote hook <host> <event>`.");
  return host;
}
