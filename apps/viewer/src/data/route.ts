import type { Query } from "./api.js";
import { createSignal } from "./signal.js";

export interface Route {
  path: string;
  query: Query;
}

function readRoute(): Route {
  return { path: location.pathname, query: Object.fromEntries(new URLSearchParams(location.search)) };
}

export const route = createSignal(readRoute());

export function withQuery(path: string, query: Query): string {
  const search = new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return search.size > 0 ? `${path}?${search}` : path;
}

export function traceHref(id: string): string {
  // Half a surrogate pair cannot be encoded.
  return `/traces/${encodeURIComponent(id.replace(/\p{Cs}/gu, "\ufffd"))}`;
}

export function navigate(href: string, { replace = false, state = null as unknown } = {}): void {
  history[replace ? "replaceState" : "pushState"](state, "", href);
  route.set(readRoute());
}

/** Changes some of the address's parameters, and keeps the others. */
export function setQuery(changes: Query, options?: Parameters<typeof navigate>[1]): void {
  const { path, query } = route.get();
  navigate(withQuery(path, { ...query, ...changes }), options);
}

/** Follows plain clicks on the page's own links without a reload. */
export function startRouter(): void {
  addEventListener("popstate", () => route.set(readRoute()));
  addEventListener("click", (event) => {
    const href = (event.target as Element).closest("a")?.getAttribute("href");
    if (!href?.startsWith("/") || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  });
}
