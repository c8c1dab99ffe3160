import { join } from "node:path";
import { importThreads, type Team } from "@tracenote/overlap";
import { readCache, writeAtomic } from "@tracenote/state";
import { cleanerFor } from "./convert/cleaner.js";
import { groupSessions } from "./convert/to-events.js";
import { latestCopies, toClaim, toRecord } from "./convert/to-threads.js";
import { findFiles } from "./read/find-files.js";
import { readEntries } from "./read/read-entries.js";
import type { Problem } from "./read/source-file.js";
import { storeSessions } from "./store-sessions.js";
import { storeSettings } from "./store-settings.js";

interface Count {
  found: number;
  /** New here, or newer than the copy that was here. */
  added: number;
}

export interface ImportResult {
  threads: Count;
  claims: Count;
  audit_entries: Count;
  settings: Count;
  /** Settings that were in use and are not carried over, each with the reason. */
  notes: string[];
  problems: Problem[];
}

/** Brings what Sticky Note keeps at `path` into a repo's team. It only reads there, and adds nothing twice. */
export async function importStickyNote(team: Team, path: string): Promise<ImportResult> {
  const { runtime, repo, config, dir } = team;
  const clean = cleanerFor(repo.root, config.redactor);
  const found = await findFiles(path, repo.root);
  const entries = readEntries(found.files);
  const problems = [...found.problems, ...entries.problems];

  const threads = latestCopies(entries.threads);
  const claims = new Map(
    entries.claims.flatMap((entry) => {
      const claim = toClaim(entry, clean, Date.now());
      if (!claim) problems.push({ file: entry.file, message: "A claim is left out: it names nothing in this repo." });
      return claim ? [[claim.id, claim]] : [];
    }),
  );
  // A claim that has since run out or been released must not come back.
  const claimsPath = join(dir, "sticky-note-claims.json");
  const seen = new Set(readCache<string[]>(claimsPath));
  const added = await importThreads(
    team,
    threads.map((thread) => toRecord(thread, clean)),
    [...claims.values()].filter(({ id }) => !seen.has(id)),
  );
  if (claims.size > 0) writeAtomic(claimsPath, JSON.stringify([...new Set([...seen, ...claims.keys()])]));

  const audit = storeSessions(team, groupSessions(entries.audits, threads), clean);
  const settings = storeSettings(runtime, repo.root, entries.settings);
  return {
    threads: { found: threads.length, added: added.threads },
    claims: { found: claims.size, added: added.claims },
    audit_entries: audit,
    settings: settings.count,
    notes: settings.notes,
    problems: [...problems, ...settings.problems].map((problem) => ({
      ...problem,
      file: config.redactor.redact(problem.file),
    })),
  };
}
