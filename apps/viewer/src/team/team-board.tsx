import { printableLine } from "@tracenote/redact";
import type { Claim, Overlap, Party, Presence, Thread } from "@tracenote/schema";
import type { TeamReply } from "@tracenote/server";
import type { ComponentChildren } from "preact";
import { Age, BranchTag, Person } from "../ui/badges.js";
import { formatCount, formatMoment, hostName } from "../ui/format.js";
import { Approaches, FileTags, ThreadBadge, threadHref, threadTitle } from "./thread-parts.js";
import { ThreadTable } from "./thread-table.js";

const MAX_ITEMS = 20;
const OVERLAP_KINDS = {
  lines: { label: "Same lines", tone: "bad" },
  claim: { label: "Claimed", tone: "warn" },
  file: { label: "Same file", tone: "quiet" },
};

export function TeamBoard({ view }: { view: TeamReply["repos"][number] }) {
  const stuck = view.threads.filter(({ status }) => status === "stuck");
  return (
    <>
      <div class="board">
        <div class="stack">
          <Group title="Working now" items={view.active} none="No session is going on." draw={presenceItem} />
          <Group title="Claims" items={view.claims} none="No one has claimed any files." draw={claimItem} />
        </div>
        <div class="stack">
          <Group title="Overlaps" items={view.overlaps} none="No edits overlap." draw={overlapItem} />
          <Group title="Stuck" items={stuck} none="No thread is stuck." draw={stuckItem} />
        </div>
      </div>
      {view.threads.length > 0 && <ThreadTable threads={view.threads} total={view.thread_count} />}
    </>
  );
}

interface GroupProps<Item> {
  title: string;
  items: Item[];
  none: string;
  draw(item: Item): ComponentChildren;
}

function Group<Item>({ title, items, none, draw }: GroupProps<Item>) {
  return (
    <section class="card board-group" aria-label={title}>
      <h2>
        {title} {items.length > 0 && <span class="tag">{formatCount(items.length)}</span>}
      </h2>
      <ul>
        {items.slice(0, MAX_ITEMS).map((item, i) => (
          <li key={i}>{draw(item)}</li>
        ))}
        {items.length === 0 && <li class="muted">{none}</li>}
        {items.length > MAX_ITEMS && <li class="muted">And {formatCount(items.length - MAX_ITEMS)} more.</li>}
      </ul>
    </section>
  );
}

function Who({ user, tool, branch, children }: Party & { children?: ComponentChildren }) {
  return (
    <div class="line">
      <Person name={user} />
      {tool && <span class="muted clip">{hostName(tool)}</span>}
      {branch && <BranchTag branch={branch} />}
      {children}
    </div>
  );
}

function TaskLink({ id, task }: { id: string; task: string | undefined }) {
  return (
    <a class="task clip" href={threadHref(id)}>
      {printableLine(task ?? "") || "No prompt yet"}
    </a>
  );
}

function presenceItem(presence: Presence) {
  return (
    <>
      <Who {...presence}>
        {presence.status !== "open" && <ThreadBadge status={presence.status} />}
        <span class="muted push">
          <Age time={presence.last_activity_at} />
        </span>
      </Who>
      <TaskLink id={presence.thread_id} task={presence.task} />
      <FileTags files={presence.files} />
    </>
  );
}

function claimItem(claim: Claim) {
  return (
    <>
      <Who {...claim}>
        <span class="muted push wide-only">until {formatMoment(claim.expires_at)}</span>
      </Who>
      {claim.note && <p class="clip">{printableLine(claim.note)}</p>}
      <FileTags files={claim.paths} />
    </>
  );
}

function overlapItem({ file, kind, lines, mine, theirs }: Overlap) {
  const { label, tone } = OVERLAP_KINDS[kind];
  const ranges = lines.map(({ start, end }) => (end > start ? `${start}–${end}` : start)).join(", ");
  return (
    <>
      <div class="line">
        <b class="code clip">{printableLine(file)}</b>
        {ranges && <span class="muted clip">{`${/^\d+$/.test(ranges) ? "line" : "lines"} ${ranges}`}</span>}
        <span class={`badge push tone-${tone}`}>{label}</span>
      </div>
      {[theirs, mine].map((party, side) => (
        <Who key={side} user={party.user} branch={party.branch}>
          {party.thread_id ? (
            <TaskLink id={party.thread_id} task={party.task} />
          ) : (
            <span class="muted clip">
              {printableLine(party.task ?? (party.claim_id ? "A claim" : "Edited by hand"))}
            </span>
          )}
        </Who>
      ))}
    </>
  );
}

function stuckItem(thread: Thread) {
  return (
    <>
      <Who {...thread}>
        <span class="muted push">
          <Age time={thread.last_activity_at} />
        </span>
      </Who>
      <TaskLink id={thread.id} task={threadTitle(thread)} />
      <Approaches approaches={thread.failed_approaches.filter(({ resolved }) => !resolved).slice(-3)} />
    </>
  );
}
