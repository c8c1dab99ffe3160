import { resolve } from "node:path";
import { serveMcp } from "@tracenote/mcp";
import { runtime } from "../../runtime.js";

declare const VERSION: string;

export function serveMcpCommand({ repo = "." }: { repo?: string }): void {
  serveMcp({ runtime: runtime(), folder: resolve(repo), version: VERSION, readTrace });
}

async function readTrace(id: string) {
  const { findTrace, openIndex } = await import("../../local-store.js");
  const store = await openIndex();
  try {
    return await findTrace(store, id);
  } finally {
    await store.close();
  }
}
