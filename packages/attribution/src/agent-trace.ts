import { randomUUID } from "node:crypto";
import { providerOf } from "@tracenote/connector";
import type { Attribution } from "./blame/attribute-file.js";
import type { AttributedRange } from "./blame/to-ranges.js";

/** A record in Agent Trace 0.1.0, the vendor-neutral format for attribution. */
export interface AgentTraceRecord {
  version: string;
  id: string;
  timestamp: string;
  vcs?: { type: "git"; revision: string };
  tool: { name: string; version: string };
  files: { path: string; conversations: Conversation[] }[];
  metadata: { tracenote: { threads: Record<string, { user: string; tool: string }> } };
}

interface Conversation {
  url: string;
  contributor: { type: "ai"; model_id?: string };
  ranges: { start_line: number; end_line: number }[];
}

/** Give `revision` only if the file is the same in that commit, since readers take the line numbers to be the commit's. */
export function toAgentTrace(
  { path, ranges }: Pick<Attribution, "path" | "ranges">,
  { revision, version }: { revision?: string; version: string },
): AgentTraceRecord {
  const conversations = new Map<string, Conversation>();
  for (const range of ranges) {
    const key = `${range.thread_id} ${range.model}`;
    const conversation = conversations.get(key) ?? conversationOf(range);
    conversation.ranges.push({ start_line: range.start_line, end_line: range.end_line });
    conversations.set(key, conversation);
  }
  return {
    version: "0.1.0",
    id: randomUUID(),
    timestamp: new Date().toISOString(),
    vcs: revision ? { type: "git", revision } : undefined,
    tool: { name: "tracenote", version },
    files: [{ path, conversations: [...conversations.values()] }],
    metadata: {
      tracenote: {
        threads: Object.fromEntries(ranges.map(({ thread_id, user, tool }) => [thread_id, { user, tool }])),
      },
    },
  };
}

function conversationOf({ thread_id, model }: AttributedRange): Conversation {
  const provider = model && !model.includes("/") && providerOf(model);
  return {
    url: `tracenote://thread/${thread_id}`,
    contributor: { type: "ai", model_id: provider ? `${provider}/${model}` : model },
    ranges: [],
  };
}
