import type { HookContext, Repo } from "@tracenote/connector/hook";
import { cloneDir } from "../clone/clone-dir.js";
import { type SessionNotes, sessionNotes } from "../clone/session-notes.js";
import { openIndex } from "../clone/team-index.js";
import type { Viewpoint } from "../overlaps/rivals.js";
import { settingsOf } from "../settings.js";

export interface HookSession extends Viewpoint {
  id: string;
  notes: SessionNotes;
  /** Set for a subagent's event. A subagent's model has heard nothing that its parent was told. */
  agentId?: string;
}

/** Close its `index` when done. */
export function openSession({ home, env, now, id, config, event }: HookContext, repo: Repo): HookSession {
  const dir = cloneDir(home, repo.commonDir);
  const own = { notes: sessionNotes(dir, id), index: openIndex(dir), settings: settingsOf(config) };
  return { home, env, now, id, dir, repo, redactor: config.redactor, agentId: event.agent_id, ...own };
}

/** Names one thing told to one model. */
export const toldKey = ({ agentId = "" }: HookSession, ...what: string[]) => [agentId, ...what].join("\0");
