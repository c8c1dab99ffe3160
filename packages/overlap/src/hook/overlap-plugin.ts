import type { HookContext, HookPlugin, PluginResult, ToolRequest } from "@tracenote/connector/hook";
import { firstShareNotice } from "../clone/sharing-notes.js";
import { estimateTokens } from "../context/token-budget.js";
import { readCopy } from "../lines/read-copy.js";
import { overlapContext, overlapNotice } from "../overlaps/describe-overlap.js";
import { findOverlaps } from "../overlaps/find-overlaps.js";
import { rivalsFor } from "../overlaps/rivals.js";
import { standingOverlaps } from "../overlaps/standing-overlaps.js";
import { shareableText } from "../threads/shareable-text.js";
import { editTargets, placeOf } from "./edit-targets.js";
import { gate, overlapKey } from "./gate.js";
import { type HookSession, openSession, toldKey } from "./hook-session.js";
import { recordEdits } from "./record-edits.js";
import { type AuthorsOf, tellOfFile, tellRelevant } from "./tell-threads.js";

/** At a prompt, so many of the session's latest files are looked up, and so many contested ones compared. */
const FILES_AT_PROMPT = 30;
const COMPARED_AT_PROMPT = 5;

/** Records each edit's lines, warns of overlaps, and gives the model what earlier threads learned. */
export function createOverlapPlugin({ authorsOf }: { authorsOf?: AuthorsOf } = {}): HookPlugin {
  return {
    name: "overlap",
    onEvent(context) {
      if (!context.repo) return undefined;
      const session = openSession(context, context.repo);
      try {
        const result = handle(session, context, authorsOf);
        if (!result || !session.settings.shares) return result;
        // Hosts show no notice once a tool or session has ended.
        const mayTell = !session.agentId && !context.event.type.endsWith("_end");
        const first = mayTell ? firstShareNotice(session.dir, session.settings) : undefined;
        return { ...result, notice: join("\n", result.notice, first), wake: true };
      } finally {
        session.index.close();
      }
    },
  };
}

function handle(session: HookSession, context: HookContext, authorsOf?: AuthorsOf): PluginResult | undefined {
  const { notes, settings, agentId, now } = session;
  const { event, raw, perTurn } = context;
  if (raw.type === "tool_start") return beforeTool(session, raw.request, context, authorsOf);
  if (raw.type === "tool_end") {
    const targets = raw.request && raw.status !== "denied" ? editTargets(raw.request, context) : [];
    return { events: recordEdits(session, targets, context, raw.status === "ok") };
  }
  if (agentId) return undefined;

  if (event.type === "session_start") {
    notes.reopen();
    const isBeginning = notes.task() === undefined;
    const interest = { prompt: event.prompt, files: notes.recentFiles(), isBeginning };
    return tellRelevant(session, interest, settings.tokenBudget);
  }
  if (event.type === "prompt") return event.automatic ? {} : atPrompt(session, event.prompt);
  if (event.type === "compaction") notes.forgetTold();
  if (event.type === "batch_end" || event.type === "turn_end") notes.markRead(now);
  if (event.type === "session_end" && !perTurn) notes.end();
  return undefined;
}

function atPrompt(session: HookSession, prompt: string): PluginResult {
  const { notes, settings, now } = session;
  notes.reopen();
  notes.markRead(now);
  const isBeginning = prompt.trim() !== "" && notes.setTask(shareableText(prompt, 300));
  const files = notes.recentFiles().slice(0, FILES_AT_PROMPT);
  const overlaps = standingOverlaps(session, files, COMPARED_AT_PROMPT);
  const news = overlaps.filter((overlap) => notes.tellOnce(toldKey(session, overlapKey(overlap))));
  const warning = news.length > 0 ? overlapContext(news, now) : "";
  const relevant = tellRelevant(
    session,
    { prompt, files, isBeginning },
    settings.tokenBudget - estimateTokens(warning),
  );
  return {
    events: relevant.events,
    context: join("\n\n", warning, relevant.context),
    notice: overlaps.length > 0 ? overlapNotice(overlaps, now) : undefined,
  };
}

function beforeTool(
  session: HookSession,
  request: ToolRequest,
  context: HookContext,
  authorsOf?: AuthorsOf,
): PluginResult {
  const { redactor, notes, settings } = session;
  const targets = editTargets(request, context);
  const overlaps = targets.flatMap(({ file, repo, rangesIn, isImplied }) => {
    const view = { ...session, repo };
    const rivals = rivalsFor(view, file);
    if (isImplied && rivals.length === 0) return [];
    const known = notes.snapshot(file);
    const copy = readCopy(repo.root, file, redactor, known);
    if (!isImplied && (!copy || copy.lines !== known?.lines)) notes.saveSnapshot(file, copy);
    const ranges = copy && rivals.length > 0 ? rangesIn(copy) : undefined;
    const found = ranges?.length === 0 ? [] : findOverlaps(view, { file, lines: copy?.lines, ranges }, rivals);
    // A session that is stopped and goes no further should still be reminded at its prompts.
    if (found.length > 0) notes.addFile(file);
    return found;
  });
  const verdict = overlaps.length > 0 ? gate(session, overlaps, context) : {};

  const [read] = request.kind === "read" ? request.paths : [];
  const files =
    targets.length > 0 ? targets.slice(0, 3).map(({ file }) => file) : [read && placeOf(read, context)?.file];
  let told = verdict.context;
  for (const file of files) {
    const left = settings.tokenBudget - estimateTokens(told ?? "");
    told = join("\n\n", told, file && tellOfFile(session, file, left, authorsOf));
  }
  return { ...verdict, context: told };
}

function join(gap: string, ...parts: (string | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(gap) || undefined;
}
