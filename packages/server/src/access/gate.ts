import type { AccessKey, TeamStore } from "@tracenote/store/core";
import type { HonoRequest } from "hono";
import { Refusal } from "../refusal.js";
import { sharedAnswer } from "../shared-answer.js";
import { hashSecret, KEY_NAME } from "./keys.js";

/** Decides who is calling. Each function gives the caller's name, or throws a {@link Refusal}. */
export interface Gate {
  agent(request: HonoRequest): Promise<string>;
  reader(request: HonoRequest): Promise<string>;
}

/** How long a revoked key may go on working. */
const KEYS_MAX_AGE_MS = 1000;

export function keyGate(store: TeamStore): Gate {
  const keysByHash = sharedAnswer(async () => new Map((await store.listKeys()).map((key) => [key.hash, key])));

  async function check(secret: string | undefined, role: AccessKey["role"], header: string): Promise<AccessKey> {
    if (!secret) throw new Refusal(401, `This needs ${role === "read" ? "a read" : "an ingest"} key, in ${header}.`);
    const hash = hashSecret(secret);
    // A key may have been made a moment ago.
    const key = (await keysByHash(KEYS_MAX_AGE_MS)).get(hash) ?? (await keysByHash(0)).get(hash);
    if (!key) throw new Refusal(401, "The key is not known to this server.");
    if (key.revoked_at) throw new Refusal(401, "The key has been revoked.");
    if (key.role === role) return key;
    throw new Refusal(
      403,
      role === "read"
        ? "An ingest key cannot read; use a read key."
        : "A read key cannot send traces; use an ingest key.",
    );
  }

  return {
    async agent(request) {
      const { name } = await check(request.header("x-agent-key"), "ingest", "the x-agent-key header");
      const claimed = [request.param("agent"), request.header("x-agent-id")];
      if (claimed.some((id) => id && id !== name))
        throw new Refusal(403, `The key belongs to the agent "${name}", not to the one named.`);
      return name;
    },
    async reader(request) {
      const secret =
        /^Bearer +(\S+)$/i.exec(request.header("authorization") ?? "")?.[1] ?? request.header("x-agent-key");
      return (await check(secret, "read", "the header Authorization: Bearer <key>")).id;
    },
  };
}

/** Takes each caller at its word. */
export const openGate: Gate = {
  async agent(request) {
    const name = request.param("agent") || request.header("x-agent-id") || "anonymous";
    if (!KEY_NAME.test(name)) throw new Refusal(400, "An agent id is up to 100 letters, digits and the signs _ . @ -");
    return name;
  },
  reader: async () => "anonymous",
};
