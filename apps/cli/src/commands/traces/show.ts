import { formatJson, screenOf } from "@tracenote/terminal";
import { findTrace, openIndex } from "../../local-store.js";
import { formatTrace } from "./format-trace.js";

export async function show(id: string | undefined, { json, full }: { json?: boolean; full?: boolean }): Promise<void> {
  const store = await openIndex();
  try {
    const trace = await findTrace(store, id);
    console.log(json ? formatJson(trace) : formatTrace(trace, screenOf(), full));
  } finally {
    await store.close();
  }
}
