import type { ServerInfo } from "@tracenote/server";
import { TriangleAlert } from "lucide-preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { type ApiError, getJson, readKey } from "../data/api.js";
import { type Route, route, startRouter } from "../data/route.js";
import { ListPage } from "../list/list-page.js";
import { TeamPage } from "../team/team-page.js";
import { TracePage } from "../trace/trace-page.js";
import { LoadFailure, Notice } from "../ui/notice.js";
import { UsagePage } from "../usage/usage-page.js";
import { SignIn } from "./sign-in.js";
import { TopBar } from "./top-bar.js";

const RETRY_MS = 2000;

export function App() {
  const current = route.use();
  const key = readKey.use();
  const [info, setInfo] = useState<ServerInfo>();
  const [error, setError] = useState<ApiError>();
  useEffect(startRouter, []);
  useEffect(() => {
    const timer = setTimeout(() => getJson<ServerInfo>("/info").then(setInfo, setError), error ? RETRY_MS : 0);
    return () => clearTimeout(timer);
  }, [error]);

  const isSignedIn = info !== undefined && (!info.needs_key || key !== undefined);
  return (
    <>
      <TopBar path={current.path} isSignedIn={isSignedIn} />
      <main key={current.path}>
        {!info && error && <LoadFailure error={error} />}
        {info && (isSignedIn ? <Page {...current} mode={info.mode} /> : <SignIn />)}
      </main>
    </>
  );
}

function Page({ path, query, mode }: Route & Pick<ServerInfo, "mode">) {
  const [crash] = useErrorBoundary();
  if (crash) {
    return (
      <Notice icon={TriangleAlert} title="This page could not be drawn">
        <p>{String(crash)}</p>
      </Notice>
    );
  }
  const id = /^\/traces\/(.+)$/.exec(path)?.[1];
  if (id) return <TracePage id={decodeURIComponent(id)} query={query} />;
  if (path === "/team") return <TeamPage query={query} mode={mode} />;
  if (path === "/usage") return <UsagePage query={query} />;
  return <ListPage query={query} mode={mode} />;
}
