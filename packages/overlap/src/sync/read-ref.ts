import { type Claim, claimSchema, type ThreadRecord, threadRecordSchema } from "@tracenote/schema";
import type * as z from "zod";
import type { Peer } from "../team/team-files.js";
import { fieldsOf, git } from "./git.js";
import { CLAIMS_FILE, FORMAT, MANIFEST_FILE, manifestSchema, REF_LIMITS } from "./ref-format.js";

/** Why a whole ref is passed over. */
export class UnusableRef extends Error {
  override name = "UnusableRef";
}

interface Entry {
  blob: string;
  size: number;
  path: string;
}

const MAX_PROBLEMS = 5;

/** Reads a teammate's commit, trusting nothing in it. Threads in `known`, by blob, are not read again. */
export async function readRef(root: string, commit: string, known: Peer["threads"] = {}) {
  const entries = await listFiles(root, commit);
  const [manifest, claimsFile] = [MANIFEST_FILE, CLAIMS_FILE].map((name) => entries.find(({ path }) => path === name));
  const threadFiles = entries.filter(({ path }) => /^threads\/[\w-]+\.json$/.test(path));
  const wanted = [manifest ?? [], claimsFile ?? [], threadFiles.filter(({ blob }) => !known[blob])].flat();
  const values = await readJsonBlobs(root, wanted);

  const { data: head } = manifestSchema.safeParse(manifest && values.get(manifest.blob));
  if (!head) throw new UnusableRef(`it has no readable ${MANIFEST_FILE}`);
  if (head.format > FORMAT)
    throw new UnusableRef(`it is in format ${head.format}, and this Tracenote reads ${FORMAT}; upgrade to see it`);

  const problems: string[] = [];
  const parse = <Value>({ path, size }: Entry, value: unknown, schema: z.ZodType<Value>) => {
    const { data, error } = schema.safeParse(value);
    const cause =
      value === undefined ? "is not JSON" : `has a wrong ${error?.issues[0]?.path[0]?.toString() ?? "shape"}`;
    if (error) problems.push(`${path.slice(0, 120)} ${size > REF_LIMITS.fileBytes ? "is over 1 MB" : cause}`);
    return data;
  };
  const threads: Record<string, ThreadRecord> = {};
  for (const entry of threadFiles) {
    const record = known[entry.blob] ?? parse(entry, values.get(entry.blob), threadRecordSchema);
    if (record) threads[entry.blob] = record;
  }
  const listed = claimsFile && values.get(claimsFile.blob);
  const claims: Claim[] = (Array.isArray(listed) ? listed.slice(0, REF_LIMITS.claims) : [listed]).flatMap(
    (value) => (claimsFile && parse(claimsFile, value, claimSchema)) ?? [],
  );
  const writtenAt = head.written_at === undefined ? undefined : Date.parse(head.written_at);
  return { threads, claims, writtenAt, problems: problems.slice(0, MAX_PROBLEMS) };
}

async function listFiles(root: string, commit: string): Promise<Entry[]> {
  const listing = await git(root, ["ls-tree", "-rlz", "--full-tree", commit], { timeoutMs: 10_000 }).catch(() => {
    throw new UnusableRef("it is not a commit that git can read");
  });
  const lines = fieldsOf(listing);
  if (lines.length > REF_LIMITS.files) throw new UnusableRef(`it holds over ${REF_LIMITS.files} files`);
  const entries = lines.flatMap((line) => {
    const [, blob = "", size, path] = /^100\d{3} blob (\w+) +(\d+)\t(.+)$/.exec(line) ?? [];
    return path ? { blob, size: Number(size), path } : [];
  });
  if (entries.reduce((sum, { size }) => sum + size, 0) > REF_LIMITS.bytes) throw new UnusableRef("it is over 32 MB");
  return entries;
}

/** A blob that is too large, or not JSON, has no value. */
async function readJsonBlobs(root: string, entries: readonly Entry[]): Promise<Map<string, unknown>> {
  const wanted = entries.filter(({ size }) => size <= REF_LIMITS.fileBytes);
  const output = await git(root, ["cat-file", "--batch", "--buffer"], {
    input: wanted.map(({ blob }) => `${blob}\n`).join(""),
  });
  const values = new Map<string, unknown>();
  let offset = 0;
  for (const { blob, size } of wanted) {
    offset = output.indexOf("\n", offset) + 1;
    try {
      values.set(blob, JSON.parse(output.toString("utf8", offset, offset + size)));
    } catch {
      // Its reader says so.
    }
    offset += size + 1;
  }
  return values;
}
