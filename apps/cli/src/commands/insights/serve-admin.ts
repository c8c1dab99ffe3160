import { createKey, revokeKeys } from "@tracenote/server";
import type { AccessKey } from "@tracenote/store";
import { type Column, formatJson, formatTable, formatTime, screenOf, UserError } from "@tracenote/terminal";
import { openTeamStore, withStore } from "./stores.js";

interface Flags {
  store?: string;
  json?: boolean;
  read?: boolean;
}

const COLUMNS: Column<AccessKey>[] = [
  { head: "ID", cell: ({ id }) => id, tone: () => "cyan" },
  { head: "ROLE", cell: ({ role }) => role },
  { head: "CREATED", cell: ({ created_at }) => formatTime(created_at) },
  { head: "REVOKED", cell: ({ revoked_at }) => revoked_at && formatTime(revoked_at) },
  { head: "NAME", cell: ({ name }) => name },
];

const withoutHash = ({ hash: _, ...key }: AccessKey) => key;

/** The secret alone goes to stdout, so that a script can capture it. */
export async function keysCreate(name: string, flags: Flags): Promise<void> {
  const role = flags.read ? "read" : "ingest";
  const { key, secret } = await withStore(openTeamStore(flags.store, { create: true }), (store) =>
    createKey(store, role, name),
  );
  console.log(flags.json ? formatJson({ ...withoutHash(key), secret }) : secret);
  const use = flags.read
    ? "Paste it into the page to sign in."
    : `Set it as TRACENOTE_AGENT_SECRET, with TRACENOTE_AGENT_ID=${name}.`;
  if (!flags.json) console.error(`This is ${role} key ${key.id}. It will not be shown again. ${use}`);
}

export async function keysList(flags: Flags): Promise<void> {
  const keys = await withStore(openTeamStore(flags.store, { create: !flags.store }), (store) => store.listKeys());
  if (flags.json) console.log(formatJson(keys.map(withoutHash)));
  else if (keys.length > 0) console.log(formatTable(keys, COLUMNS, screenOf()));
  else console.error("There are no keys. Make one with `tracenote serve keys create <agent>`.");
}

export async function keysRevoke(idOrName: string, flags: Flags): Promise<void> {
  const revoked = await withStore(openTeamStore(flags.store), (store) => revokeKeys(store, idOrName));
  if (revoked.length === 0)
    throw new UserError("No active key has that id or name; `tracenote serve keys list` shows them.");
  for (const { role, id, name } of revoked) console.log(`Revoked ${role} key ${id} of ${name}.`);
}

export async function deleteTrace(id: string, flags: Flags): Promise<void> {
  const existed = await withStore(openTeamStore(flags.store), (store) => store.delete(id));
  if (!existed) throw new UserError(`The server has no trace "${id}". Give the whole id.`);
  console.log("Deleted. Parts of its text may stay on disk until `tracenote serve compact`.");
}

export async function compact(flags: Flags): Promise<void> {
  await withStore(openTeamStore(flags.store), (store) => store.compact());
  console.log("Compacted.");
}
