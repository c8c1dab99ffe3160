import type { Facets } from "@tracenote/server";
import { getJson, type Query } from "../data/api.js";
import { useLive } from "../data/use-live.js";
import { Select } from "./fields.js";
import { hostName } from "./format.js";

/** The host and user filters, with the values that the store holds. */
export function FacetFilters({ query, onChange }: { query: Query; onChange(changes: Query): void }) {
  const { hosts = [], users = [] } = useLive(() => getJson<Facets>("/facets"), [], { everyMs: 5000 }).data ?? {};
  return (
    <>
      <Select
        label="Host"
        value={query.host}
        choices={[["", "All hosts"], ...hosts.map((host) => [host, hostName(host)] as const)]}
        onChange={(host) => onChange({ host })}
      />
      <Select
        label="User"
        value={query.user}
        choices={[["", "All users"], ...users.map((user) => [user, user] as const)]}
        onChange={(user) => onChange({ user })}
      />
    </>
  );
}
