import { join } from "node:path";

/** One append-only file a session, named by its trace id. */
export const journalsDir = (home: string) => join(home, "journals");
export const journalPath = (home: string, id: string) => join(home, "journals", `${id}.jsonl`);

/** An empty file for each session that may still need background work, so that the worker never scans them all. */
export const activeDir = (home: string) => join(home, "active");
export const activePath = (home: string, id: string) => join(home, "active", id);
