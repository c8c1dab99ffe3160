import { statSync } from "node:fs";
import type { HookContext, Verdict } from "@tracenote/connector/hook";
import { createOnce, readCache, readIfPresent } from "@tracenote/state";
import { overlapContext, overlapDenial, overlapNotice } from "../overlaps/describe-overlap.js";
import type { FoundOverlap } from "../overlaps/find-overlaps.js";
import { type HookSession, toldKey } from "./hook-session.js";

/** The call that was denied for one thread and file. */
interface Warning {
  at: number;
  agentId?: string;
  match?: string;
  batch?: string;
}

/** Where the host cannot say which reply a call came from: no model reads a warning and answers sooner than this. */
const SAME_BATCH_MS = 2000;

export const overlapKey = ({ rival, file }: FoundOverlap) => `${rival.key}\0${file}`;

/** What to do about an edit that overlaps with others' work: deny it once, and say each thing once. */
export function gate(session: HookSession, overlaps: readonly FoundOverlap[], context: HookContext): Verdict {
  const { notes, settings, now, agentId } = session;
  const match = context.event.type === "tool_start" ? context.event.match : undefined;

  const stopping = overlaps.filter((overlap) => {
    if (settings.gate === "off" || (overlap.kind === "file" && settings.gate !== "file")) return false;
    const path = notes.warningPath(overlapKey(overlap));
    if (readIfPresent(`${path}.read`)) return false;
    if (
      !readIfPresent(path) &&
      createOnce(path, JSON.stringify({ at: Date.now(), agentId, match, batch: context.batch() }))
    )
      return true;
    // An empty one is being written by a sibling's hook just now.
    const warning = readCache<Warning>(path) ?? { at: statOrNow(path), agentId };
    if (warning.agentId !== agentId) return false;
    if (warning.at >= notes.readAt() && isSameBatch(warning)) return true;
    createOnce(`${path}.read`);
    return false;
  });
  function isSameBatch(warning: Warning): boolean {
    // The very same call again is the retry, and need not wait for the host's transcript to say so.
    if (warning.match === match && warning.batch !== context.batch()) return false;
    const isIn = warning.batch === undefined ? undefined : context.isInBatch(warning.batch);
    return isIn ?? (warning.match !== match && Math.abs(now - warning.at) < SAME_BATCH_MS);
  }

  const news = overlaps.filter((overlap) => notes.tellOnce(toldKey(session, overlapKey(overlap))));
  const shown = overlaps.filter((overlap) => news.includes(overlap) || stopping.includes(overlap));
  const unstopped = news.filter((overlap) => !stopping.includes(overlap));
  return {
    notice: shown.length > 0 ? overlapNotice(shown, now) : undefined,
    context: unstopped.length > 0 ? overlapContext(unstopped, now) : undefined,
    decision:
      stopping.length > 0 ? { decision: "deny", rule: "overlap", reason: overlapDenial(stopping, now) } : undefined,
  };
}

function statOrNow(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
}
