import type { ServerInfo, TeamReply } from "@tracenote/server";
import { Users } from "lucide-preact";
import { getJson, type Query } from "../data/api.js";
import { setQuery } from "../data/route.js";
import { useLive } from "../data/use-live.js";
import { Select } from "../ui/fields.js";
import { LoadFailure, Loading, Notice } from "../ui/notice.js";
import { useTitle } from "../ui/use-title.js";
import { TeamBoard } from "./team-board.js";
import { ThreadPanel } from "./thread-panel.js";

/** A teammate's work arrives through git, which changes no revision of the store. */
const ALWAYS = { everyMs: 2500, maxAgeMs: 0 };

export function TeamPage({ query, mode }: { query: Query; mode: ServerInfo["mode"] }) {
  const { thread: id } = query;
  const { data, error, loading } = useLive(() => getJson<TeamReply>("/team", { thread: id }), [id], ALWAYS);
  useTitle("Team");
  if (error) return <LoadFailure error={error} />;
  if (!data) return <Loading />;

  const { repos } = data;
  const view =
    repos.find(({ threads }) => threads.some((thread) => thread.id === id)) ??
    repos.find(({ repo }) => repo === query.repo) ??
    repos[0];
  if (!view) return <NoRepos mode={mode} />;
  const thread = view.threads.find((candidate) => candidate.id === id);
  const close = () => setQuery({ thread: undefined, repo: repos.length > 1 ? view.repo : undefined });
  return (
    <div class="team-page">
      <div class="page">
        <header class="toolbar">
          <h1 class="clip" title={view.repo}>
            {view.repo.split(/[\\/]/).at(-1)}
          </h1>
          {view.shared ? (
            <span class="muted">Shared through git</span>
          ) : (
            <span class="muted">
              Only this machine's work. To see your teammates', run <code>tracenote init --share</code>
            </span>
          )}
          <span class="push" />
          {repos.length > 1 && (
            <Select
              label="Repo"
              value={view.repo}
              choices={repos.map(({ repo }) => [repo, repo] as const)}
              onChange={(repo) => setQuery({ repo, thread: undefined })}
            />
          )}
        </header>
        <TeamBoard view={view} />
      </div>
      {id && (thread || !loading) && <ThreadPanel key={id} thread={thread} mode={mode} onClose={close} />}
    </div>
  );
}

function NoRepos({ mode }: Pick<ServerInfo, "mode">) {
  return (
    <Notice icon={Users} title="No repo to show">
      {mode === "local" ? (
        <>
          <p>Run this in a repo to see who is working where, and where edits overlap.</p>
          <pre>tracenote init --share</pre>
        </>
      ) : (
        <>
          <p>Threads travel through git. To show them here, give the server a clone of the repo.</p>
          <pre>tracenote serve --repo &lt;folder&gt;</pre>
        </>
      )}
    </Notice>
  );
}
