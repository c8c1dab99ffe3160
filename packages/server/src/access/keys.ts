import { createHash, randomBytes } from "node:crypto";
import type { AccessKey, TeamStore } from "@tracenote/store/core";

/** Names travel in a header and in an address. */
export const KEY_NAME = /^\w[\w.@-]{0,99}$/;
const PREFIXES = { ingest: "tni_", read: "tnr_" } as const;

/** A secret is 256 random bits, so a fast hash is enough: there is no list of likely ones to try. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

/** Makes a key. Only its hash is stored, so this is the one time that the secret is known. */
export async function createKey(
  store: TeamStore,
  role: AccessKey["role"],
  name: string,
): Promise<{ key: AccessKey; secret: string }> {
  if (!KEY_NAME.test(name)) {
    throw new Error(`"${name}" cannot name a key; use up to 100 letters, digits and the signs _ . @ -`);
  }
  const secret = PREFIXES[role] + randomBytes(32).toString("hex");
  const id = randomBytes(6).toString("hex");
  const key = { id, role, name, hash: hashSecret(secret), created_at: new Date().toISOString() };
  await store.saveKey(key);
  return { key, secret };
}

/** Revokes the key with this id, or else every key with this name, and gives those that were still active. */
export async function revokeKeys(store: TeamStore, idOrName: string): Promise<AccessKey[]> {
  const keys = await store.listKeys();
  const field = keys.some(({ id }) => id === idOrName) ? "id" : "name";
  const revoked = keys
    .filter((key) => key[field] === idOrName && !key.revoked_at)
    .map((key) => ({ ...key, revoked_at: new Date().toISOString() }));
  for (const key of revoked) await store.saveKey(key);
  return revoked;
}
