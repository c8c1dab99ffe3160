import type { Env } from "@tracenote/state";
import { findHost, HOOK_HOSTS } from "../hosts/hook-hosts.js";
import type { HookHost, Payload } from "../hosts/host.js";
import { asText } from "../hosts/payload.js";
import { findRepo } from "../repo/find-repo.js";

export interface Detected {
  host: HookHost;
  event: string;
}

/**
 * Reads `[host] [event] [--<framework>]`. The host is the argument, else the flag, else the environment's, else the
 * payload's shape. Gives `undefined` if another host is running this hook and will record the event through its own.
 */
export function detectHost(args: readonly string[], payload: Payload, env: Env): Detected | undefined {
  const words = args.filter((arg) => !arg.startsWith("-"));
  const named = findHost(HOOK_HOSTS, words[0]);
  if (!named && words.length > 1)
    throw new Error(`"${words[0]}" is not a host; use ${HOOK_HOSTS.map(({ name }) => name).join(", ")}.`);
  const event = words[named ? 1 : 0] ?? asText(payload.hook_event_name);
  if (!event) throw new Error("The event is not named; run `tracenote hook <host> <event>`.");

  const host = named ?? HOOK_HOSTS.find(({ framework }) => args.includes(`--${framework}`)) ?? guessHost(payload, env);
  const borrower = HOOK_HOSTS.find((other) => other.borrowsHook?.(host, { event, payload, env }));
  if (!borrower) return { host, event };
  return borrower.hasOwnHooks?.(host, findRepo(process.cwd())?.root, env) ? undefined : { host: borrower, event };
}

/** One agent can be started from inside another, and then the environment names both. */
function guessHost(payload: Payload, env: Env): HookHost {
  const ancestors = HOOK_HOSTS.filter((host) => host.matchesEnv(env));
  const byShape = (hosts: readonly HookHost[]) => hosts.find((host) => host.matchesPayload(payload));
  const host = byShape(ancestors) ?? byShape(HOOK_HOSTS) ?? ancestors[0];
  if (!host) throw new Error("The payload does not show which host sent it; run `tracenote hook <host> <event>`.");
  return host;
}
