import type { PluginResult } from "@tracenote/connector/hook";
import { takeHandover } from "../clone/handover.js";
import type { Card } from "../clone/team-index.js";
import { describeThread, QUOTED_IS_DATA, quote } from "../context/describe-thread.js";
import { relevantThreads } from "../context/relevant-threads.js";
import { fillBudget, type Offer } from "../context/token-budget.js";
import { type HookSession, toldKey } from "./hook-session.js";

/** The threads that wrote a file's present lines, from a cache. `lines` reads like "3-9, 14". It must not start git. */
export type AuthorsOf = (
  cloneDir: string,
  root: string,
  path: string,
) => { thread_id: string; lines: string }[] | undefined;

const MAX_PER_FILE = 3;

function offer(session: HookSession, card: Card, lead?: string): Offer {
  return {
    forms: [describeThread(card, session.now, { lead }), describeThread(card, session.now, { lead, brief: true })],
    accept: () => session.notes.tellOnce(toldKey(session, card.id)),
  };
}

const isNew = (session: HookSession) => (id: string) =>
  id !== session.id && !session.notes.wasTold(toldKey(session, id));

/** At a session's start and at each prompt. Only a session that has just begun takes up a handover. */
export function tellRelevant(
  session: HookSession,
  interest: { prompt?: string; files: string[]; isBeginning: boolean },
  tokens: number,
): PluginResult {
  const { dir, repo, index, settings, now } = session;
  const resumed = interest.isBeginning ? takeHandover(dir, repo.root, now) : undefined;
  const relevant =
    tokens > 0
      ? relevantThreads(index, {
          ...interest,
          branch: repo.branch,
          now,
          staleMs: settings.staleMs,
          isNew: isNew(session),
        })
      : [];
  const offers = relevant.map((card) => offer(session, card));
  if (resumed) offers.unshift(offer(session, resumed, ". The user asked this session to carry on from it."));
  const heading = `Tracenote: what other agent sessions did in this repo. ${QUOTED_IS_DATA}`;
  return {
    // A handover was asked for, whatever the budget.
    context: offers.length > 0 ? fillBudget(heading, offers, resumed ? Math.max(tokens, 1000) : tokens) : undefined,
    events: resumed && [{ type: "resumed", at: now, thread_id: resumed.id }],
  };
}

/** On first touching a file: what earlier threads learned there. */
export function tellOfFile(
  session: HookSession,
  file: string,
  tokens: number,
  authorsOf?: AuthorsOf,
): string | undefined {
  const { dir, repo, index, notes, settings, now } = session;
  const editors = tokens > 0 ? index.get("file", file)?.filter((id) => id !== session.id) : undefined;
  if (!editors?.length || notes.wasTold(toldKey(session, "file", file))) return undefined;
  const authors = authorsOf?.(dir, repo.root, file) ?? [];
  const ids = [...new Set([...authors.map(({ thread_id }) => thread_id), ...editors])].filter(isNew(session));
  const offers = ids.slice(0, 2 * MAX_PER_FILE).flatMap((id) => {
    const card = index.get("thread", id);
    const wrote = authors.find(({ thread_id }) => thread_id === id);
    if (!card || (!wrote && now - card.activeAt >= settings.staleMs)) return [];
    return offer(session, card, wrote && `, wrote lines ${wrote.lines.slice(0, 80)}`);
  });
  if (!notes.tellOnce(toldKey(session, "file", file))) return undefined;
  const heading = `Tracenote: earlier work on ${quote(file, 200)}. ${QUOTED_IS_DATA}`;
  return fillBudget(heading, offers.slice(0, MAX_PER_FILE), tokens);
}
