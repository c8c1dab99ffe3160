import { useEffect, useState } from "preact/hooks";
import type { Query } from "../data/api.js";
import { setQuery } from "../data/route.js";
import { FacetFilters } from "../ui/facet-filters.js";
import { type Choices, SearchBox, Select } from "../ui/fields.js";

const TYPING_PAUSE_MS = 150;
const STATUSES: Choices = [
  ["", "Any status"],
  ["running", "Running"],
  ["ok", "OK"],
  ["error", "Error"],
];
const RANGES: Choices = [
  ["", "Any time"],
  ["1h", "Last hour"],
  ["24h", "Last 24 hours"],
  ["7d", "Last 7 days"],
  ["30d", "Last 30 days"],
];

export function ListFilters({ query, onDone }: { query: Query; onDone(): void }) {
  const searched = query.q ?? "";
  const [typed, setTyped] = useState<string>();
  const filter = (changes: Query) => setQuery({ ...changes, after: undefined });
  useEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(() => {
      // One search is one entry in the history, however many keys it took.
      setQuery({ q: typed, after: undefined }, { replace: searched !== "" });
      setTyped(undefined);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed, searched]);

  return (
    <search class="toolbar">
      <SearchBox
        label="Search prompts, commands, files and errors"
        value={typed ?? searched}
        onInput={setTyped}
        onDone={onDone}
      />
      <Select label="Status" value={query.status} choices={STATUSES} onChange={(status) => filter({ status })} />
      <FacetFilters query={query} onChange={filter} />
      <Select label="Time" value={query.range} choices={RANGES} onChange={(range) => filter({ range })} />
    </search>
  );
}
