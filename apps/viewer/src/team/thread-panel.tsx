import type { Thread } from "@tracenote/schema";
import type { ServerInfo } from "@tracenote/server";
import { SearchX, X } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { traceHref } from "../data/route.js";
import { formatMoment, hostName } from "../ui/format.js";
import { IconButton } from "../ui/icon-button.js";
import { Notice } from "../ui/notice.js";
import { Facts, Preview, Section } from "../ui/panel-parts.js";
import { useKeys } from "../ui/use-keys.js";
import { Approaches, ThreadBadge, threadHref, threadTitle } from "./thread-parts.js";

interface ThreadPanelProps extends Pick<ServerInfo, "mode"> {
  thread: Thread | undefined;
  onClose(): void;
}

export function ThreadPanel({ thread, mode, onClose }: ThreadPanelProps) {
  const panel = useRef<HTMLElement>(null);
  useKeys({ Escape: onClose });
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    panel.current?.focus();
    return () => opener?.focus();
  }, []);
  return (
    <aside class="panel" aria-label="Thread" ref={panel} tabIndex={-1}>
      <header class="panel-head">
        <h2 class="clip">{thread ? threadTitle(thread) : "Thread"}</h2>
        {thread && <ThreadBadge status={thread.status} />}
        <IconButton icon={X} label="Close" shortcut="Esc" class="push" onClick={onClose} />
      </header>
      {thread ? (
        <ThreadDetails thread={thread} hasTrace={thread.local || mode === "team"} />
      ) : (
        <Notice icon={SearchX} title="There is no such thread">
          <p>Its session may have run outside these repos, or not have been synced yet.</p>
        </Notice>
      )}
    </aside>
  );
}

function ThreadDetails({ thread, hasTrace }: { thread: Thread; hasTrace: boolean }) {
  const earlier = thread.resume_chain.at(-1);
  return (
    <>
      <Section title="Details" aside={hasTrace && <a href={traceHref(thread.id)}>Open the trace</a>}>
        <Facts
          facts={[
            ["User", thread.user],
            ["Host", hostName(thread.tool)],
            ["Model", thread.model],
            ["Branch", thread.branch],
            ["Last active", formatMoment(thread.last_activity_at)],
            [
              "Carries on",
              earlier && (
                <a href={threadHref(earlier.thread_id)}>
                  {earlier.user ? `${earlier.user}'s thread` : "An earlier thread"}
                </a>
              ),
            ],
          ]}
        />
      </Section>
      <Preview title="Note" text={thread.note} isProse />
      <Preview title="What happened" text={thread.narrative} isProse />
      {thread.failed_approaches.length > 0 && (
        <Section title="What it tried">
          <Approaches approaches={thread.failed_approaches} />
        </Section>
      )}
      <Preview title="Prompts" text={thread.prompts.join("\n\n")} isProse />
      <Preview title="Files edited" text={thread.files_touched.join("\n")} />
      <Preview title="To carry it on" text={`tracenote resume-thread ${thread.id}`} />
    </>
  );
}
