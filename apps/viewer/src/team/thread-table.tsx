import type { Thread } from "@tracenote/schema";
import { Age, BranchTag, Person } from "../ui/badges.js";
import { formatCount, hostName } from "../ui/format.js";
import { ThreadBadge, threadHref, threadTitle } from "./thread-parts.js";

export function ThreadTable({ threads, total }: { threads: Thread[]; total: number }) {
  return (
    <section class="card scrolls" aria-label="Threads">
      <table class="table trace-table">
        <thead>
          <tr>
            <th>{total > threads.length ? `Threads: ${threads.length} of ${formatCount(total)}` : "Thread"}</th>
            <th class="col-number">Status</th>
            <th class="wide-only col-host">Host</th>
            <th class="wide-only col-user">User</th>
            <th class="number wide-only col-count">Files</th>
            <th class="number col-number">Active</th>
          </tr>
        </thead>
        <tbody>
          {threads.map((thread) => (
            <tr key={thread.id} class="linked">
              <td>
                <div class="trace-name">
                  <a class="row-link clip" href={threadHref(thread.id)}>
                    {threadTitle(thread)}
                  </a>
                  {thread.branch && <BranchTag branch={thread.branch} />}
                </div>
              </td>
              <td>
                <ThreadBadge status={thread.status} />
              </td>
              <td class="wide-only clip">{hostName(thread.tool)}</td>
              <td class="wide-only">
                <Person name={thread.user} />
              </td>
              <td class="number wide-only">{formatCount(thread.files_touched.length)}</td>
              <td class="number muted">
                <Age time={thread.last_activity_at} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
