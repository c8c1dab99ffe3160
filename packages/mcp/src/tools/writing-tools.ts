import { addClaim, findTeamOverlaps, leaveNote, readKnown, releaseClaims } from "@tracenote/overlap";
import { THREAD_LIMITS } from "@tracenote/schema";
import * as z from "zod";
import { callingThread } from "../calling-thread.js";
import { fitList } from "../fit-list.js";
import { defineTool, pathInput } from "../tool.js";

const HOUR_MS = 3_600_000;
const paths = z.array(pathInput).min(1).max(100);

export const claimTool = defineTool({
  name: "claim_files",
  description:
    "Ask other agents and teammates to stay out of some files while you work. They are warned, not locked out. It also gives others' work that is already there. Release the claim when done.",
  input: {
    files: paths.describe("Files, folders or globs."),
    note: z.string().max(THREAD_LIMITS.prompt).optional().describe("What you are doing there."),
    hours: z.number().positive().max(720).default(24),
  },
  writes: true,
  async run({ files, note, hours }, { team }) {
    const thread = callingThread(team, "claim_files");
    const claim = await addClaim(team, { paths: files, note, forMs: hours * HOUR_MS, thread });
    const others = (await findTeamOverlaps(team, claim.paths)).filter(
      ({ theirs }) => theirs.claim_id !== claim.id && !(thread && theirs.thread_id === thread),
    );
    return { claim, overlaps: fitList(others).kept };
  },
});

export const releaseTool = defineTool({
  name: "release_claims",
  description: "Give up claims that were made in this clone.",
  input: { files: paths.optional().describe("Paths, or ids of claims. Default: all that are yours.") },
  writes: true,
  async run({ files }, { team }) {
    const caller = callingThread(team, "release_claims");
    // Another agent in this checkout keeps its own.
    const own = readKnown(team).claims.filter(
      ({ checkout, thread_id }) => checkout === team.repo.root && (!caller || !thread_id || thread_id === caller),
    );
    const which = files ?? own.map(({ id }) => id);
    return { released: which.length > 0 ? await releaseClaims(team, which) : [] };
  },
});

export const handoffTool = defineTool({
  name: "leave_handoff_note",
  description:
    "Leave a note on your thread for whoever carries on: what is done, what is left, what to avoid. It replaces your earlier note. Teammates see it if the repo shares threads.",
  input: {
    note: z.string().min(1).max(THREAD_LIMITS.summary),
    thread_id: z.string().min(6).max(100).optional().describe("Default: your own thread."),
  },
  writes: true,
  async run({ note, thread_id }, { team }) {
    const thread = await leaveNote(team, note, thread_id ?? callingThread(team, "leave_handoff_note"));
    return { thread_id: thread.id, note: thread.note };
  },
});
