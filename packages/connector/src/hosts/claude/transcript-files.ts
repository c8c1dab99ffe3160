import { join } from "node:path";
import { listDir } from "@tracenote/state";
import type { TranscriptFile } from "../host.js";

const subagentFolder = (main: string) => join(main.replace(/\.jsonl$/, ""), "subagents");

export function subagentTranscript(main: string, agentId: string): string {
  return join(subagentFolder(main), `agent-${agentId.replace(/[^\w-]/g, "")}.jsonl`);
}

/** Each subagent has a file of its own; none of its rows are in the main one. */
export function claudeTranscripts(main: TranscriptFile): TranscriptFile[] {
  const folder = subagentFolder(main.path);
  const subagents = listDir(folder).flatMap((name) => {
    const agentId = /^agent-(.+)\.jsonl$/.exec(name)?.[1];
    return agentId ? { path: join(folder, name), sessionId: main.sessionId, agentId } : [];
  });
  return [main, ...subagents];
}
