import { printable, printableLine } from "@tracenote/redact";
import type { FailedApproach, Thread, ThreadStatus } from "@tracenote/schema";
import { CircleCheck, CircleX } from "lucide-preact";
import { withQuery } from "../data/route.js";

const TONES: Record<ThreadStatus, string> = {
  open: "live",
  stuck: "bad",
  closed: "quiet",
  stale: "warn",
  expired: "quiet",
};
const MAX_FILES = 4;

export const threadHref = (id: string) => withQuery("/team", { thread: id });
export const threadTitle = ({ id, prompts }: Thread) => printableLine(prompts[0] ?? "") || id;

export function ThreadBadge({ status }: { status: ThreadStatus }) {
  return <span class={`badge capitalised tone-${TONES[status]}`}>{status}</span>;
}

export function FileTags({ files }: { files: string[] }) {
  return (
    <ul class="file-tags">
      {files.slice(0, MAX_FILES).map((file) => (
        <li key={file} class="tag" title={file}>
          <span class="code clip">{printableLine(file)}</span>
        </li>
      ))}
      {files.length > MAX_FILES && <li class="muted">and {files.length - MAX_FILES} more</li>}
    </ul>
  );
}

export function Approaches({ approaches }: { approaches: FailedApproach[] }) {
  return (
    <ul class="findings">
      {approaches.map(({ description, error, count, resolved }, i) => (
        <li key={i} class={resolved ? "tone-quiet" : "tone-bad"}>
          {resolved ? <CircleCheck size={15} /> : <CircleX size={15} />}
          <div>
            <b>{printableLine(description)}</b>
            <span class="muted">
              {count > 1 && ` · failed ${count} times`}
              {resolved && " · worked later"}
            </span>
            <p class="code">{printable(error)}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}
