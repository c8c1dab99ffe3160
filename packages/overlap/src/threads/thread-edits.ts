import { isAbsolutePath, type Session } from "@tracenote/connector";
import { type Step, THREAD_LIMITS, type ThreadEdit, threadEditSchema } from "@tracenote/schema";

export interface Edit extends Pick<ThreadEdit, "path" | "hunks" | "inferred"> {
  at: number;
}

const MAX_EDITS = 2000;
/** With the most that a record's other fields can hold, this keeps it inside what a teammate will read. */
const MAX_EDIT_CHARACTERS = 600_000;

export const isRepoPath = (path: string) =>
  !isAbsolutePath(path) && threadEditSchema.shape.path.safeParse(path).success;

/** A session's edits in time order. Where no hook saw the lines, as in an imported session, the file is still known. */
export function editsOf({ journal, trace }: Session): Edit[] {
  const seen = new Map<string, Edit>();
  for (const event of journal.events) {
    if (event.type !== "file_change") continue;
    const { path, at, hunks, inferred } = event;
    seen.set(JSON.stringify([path, at, hunks]), { path, at, hunks, inferred });
  }
  const paths = new Set([...seen.values()].map(({ path }) => path));
  // A hook names a file in a worktree by its place there.
  const wasSeen = (path: string) =>
    paths.has(path) || (path.includes("worktree") && [...paths].some((known) => path.endsWith(`/${known}`)));
  const unseen = trace.steps.flatMap(({ tool, status, started_at }) =>
    tool?.kind === "edit" && status === "ok"
      ? tool.files.flatMap((path) => (wasSeen(path) ? [] : { path, at: Date.parse(started_at), hunks: [] }))
      : [],
  );
  return [...seen.values(), ...unseen].filter(({ path }) => isRepoPath(path)).sort((a, b) => a.at - b.at);
}

/** In the order first edited; of too many, the latest. */
export function filesOf(edits: readonly Edit[]): string[] {
  let room = 200_000;
  const files = [...new Set(edits.map(({ path }) => path))].slice(-THREAD_LIMITS.files).reverse();
  const fitting = files.filter((path) => {
    room -= Buffer.byteLength(path);
    return room > 0;
  });
  return fitting.reverse();
}

/** Edits as they are stored, each with the prompt and model behind it. Of too many, the oldest lose their lines. */
export function storedEdits(edits: readonly Edit[], prompts: readonly Step[], kept: readonly Step[], steps: Step[]) {
  const promptAt = stepBefore(prompts);
  const callAt = stepBefore(steps.filter(({ llm }) => llm));
  const stored = edits.slice(-MAX_EDITS).map(({ path, at, hunks, inferred }): ThreadEdit => {
    const prompt = kept.indexOf(promptAt(at) as Step);
    const model = callAt(at)?.llm?.model.slice(0, 200);
    return { path, at: new Date(at).toISOString(), hunks, prompt: prompt < 0 ? undefined : prompt, model, inferred };
  });
  let room = MAX_EDIT_CHARACTERS;
  const fitted = stored.reverse().flatMap((edit) => {
    const fitting = [edit, { ...edit, hunks: [] }].find((form) => Buffer.byteLength(JSON.stringify(form)) < room);
    room -= fitting ? Buffer.byteLength(JSON.stringify(fitting)) : 0;
    return fitting ?? [];
  });
  return fitted.reverse();
}

/** For rising times, the last step that had begun by then. */
function stepBefore(steps: readonly Step[]): (at: number) => Step | undefined {
  const sorted = steps.map((step) => ({ step, at: Date.parse(step.started_at) })).sort((a, b) => a.at - b.at);
  let next = 0;
  return (at) => {
    while ((sorted[next]?.at ?? Number.POSITIVE_INFINITY) <= at) next++;
    return sorted[next - 1]?.step;
  };
}
