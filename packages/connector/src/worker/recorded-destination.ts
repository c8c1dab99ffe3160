import type { Env } from "@tracenote/state";
import { type Destination, resolveDestination } from "@tracenote/transport";
import type { Config } from "../config/load-config.js";

/**
 * Where this person sends sessions: the environment's endpoint, else their config's.
 * `OTEL_*` alone does not count, since it is often set for the agent's own telemetry. Throws if a setting is unusable.
 */
export function configuredDestination({ user }: Config, env: Env): Destination | undefined {
  // One endpoint's credentials never go to another.
  const file = env.TRACENOTE_ENDPOINT && env.TRACENOTE_ENDPOINT !== user.endpoint ? undefined : user;
  const endpoint = env.TRACENOTE_ENDPOINT || file?.endpoint;
  const protocol = (env.TRACENOTE_PROTOCOL || file?.protocol) as Destination["protocol"] | undefined;
  if (!endpoint && !protocol) return undefined;
  const agentId = env.TRACENOTE_AGENT_ID || file?.agent_id;
  return resolveDestination(
    { endpoint, protocol, agentId, agentSecret: env.TRACENOTE_AGENT_SECRET || file?.agent_secret },
    env,
  );
}

/** What a journal keeps of the destination. Bad settings give none; `doctor` and `flush` say why. */
export function recordedDestination(config: Config, env: Env): Record<string, string> | undefined {
  try {
    const destination = configuredDestination(config, env);
    if (!destination) return undefined;
    const { protocol, endpoint, url, agentId = "", headers, query } = destination;
    return {
      protocol,
      endpoint,
      url,
      agent_id: agentId,
      access: query || Object.keys(headers).length > 0 ? "credentials" : "open",
    };
  } catch {
    return undefined;
  }
}

/** The destination that a session was recorded for, or `undefined` if its credentials are not set in this process. */
export function destinationOf(recorded: Record<string, string>, config: Config, env: Env): Destination | undefined {
  const current = recordedDestination(config, env);
  const isSame = current?.protocol === recorded.protocol && current?.url === recorded.url;
  if (isSame && (!recorded.agent_id || current?.agent_id === recorded.agent_id))
    return configuredDestination(config, env);
  if (recorded.access !== "open") return undefined;
  const open = resolveDestination(
    { endpoint: recorded.endpoint, protocol: recorded.protocol as Destination["protocol"] },
    {},
  );
  return open?.url === recorded.url ? open : undefined;
}
