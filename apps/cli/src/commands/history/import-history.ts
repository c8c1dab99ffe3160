import { setFlagsFromString } from "node:v8";
import {
  type HistoryResult,
  HOSTS,
  type Host,
  historyDestination,
  importHistory,
  sendHistory,
} from "@tracenote/connector";
import { parseHosts } from "@tracenote/connector/commands";
import { printableLine } from "@tracenote/redact";
import { errorCode, errorMessage } from "@tracenote/state";
import { type Column, formatJson, formatTable, parseTime, screenOf, UserError } from "@tracenote/terminal";
import type { Destination } from "@tracenote/transport";
import { openIndex } from "../../local-store.js";
import { runtime } from "../../runtime.js";
import { progressLine } from "./progress-line.js";

interface Flags {
  hosts?: string;
  since?: string;
  send?: boolean;
  json?: boolean;
}

const SKIPS_SHOWN = 10;

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

export async function importHistoryCommand(flags: Flags): Promise<void> {
  const hosts = flags.hosts === undefined ? HOSTS : parseHosts(flags.hosts);
  const since = flags.since === undefined ? undefined : Date.parse(parseTime(flags.since));
  const destination = flags.send ? historyDestination(runtime()) : undefined;

  const { sessions, skipped, sent } = await run(hosts, since, destination);
  const rows = hosts.map((host) => tally(host, sessions));
  if (flags.json) console.log(formatJson({ hosts: rows, skipped, sent }));
  else print(rows, skipped, destination && `Traces sent to ${destination.endpoint}: ${sent}.`);
}

async function run(hosts: readonly Host[], since: number | undefined, destination: Destination | undefined) {
  // Nearly all that an import allocates is garbage at once. Left alone, V8 lets hundreds of megabytes of it pile up.
  setFlagsFromString("--optimize-for-size");
  const progress = progressLine();
  try {
    const result = importHistory(runtime(), {
      hosts,
      since,
      onProgress: ({ bytes, totalBytes }) =>
        progress.show(
          () => `Reading transcripts: ${Math.floor((100 * bytes) / totalBytes)}% of ${megabytes(totalBytes)}`,
        ),
    });
    let indexed = 0;
    const store = await openIndex(() => {
      indexed++;
      progress.show(() => `Indexing sessions: ${indexed}`);
    });
    await store.close();
    const onSent = (count: number, total: number) => progress.show(() => `Sending traces: ${count} of ${total}`);
    return { ...result, sent: destination && (await sendHistory(runtime(), destination, result.sessions, onSent)) };
  } catch (error) {
    if (!errorCode(error)) throw error;
    throw new UserError(
      `The import stopped: ${errorMessage(error)}\nNothing is lost; run it again to go on from there.`,
    );
  } finally {
    progress.clear();
  }
}

function tally({ name }: Host, all: HistoryResult["sessions"]) {
  const sessions = all.filter(({ host }) => host === name);
  const count = (kind: string) => sessions.filter(({ change }) => change === kind).length;
  const bytes = sessions.reduce((sum, session) => sum + session.bytes, 0);
  return { host: name, added: count("added"), updated: count("updated"), unchanged: count("unchanged"), bytes };
}

type Row = ReturnType<typeof tally>;

const COLUMNS: Column<Row>[] = [
  { head: "HOST", cell: ({ host }) => host },
  { head: "ADDED", cell: ({ added }) => added, alignRight: true },
  { head: "UPDATED", cell: ({ updated }) => updated, alignRight: true },
  { head: "UNCHANGED", cell: ({ unchanged }) => unchanged, alignRight: true },
  { head: "TRANSCRIPTS", cell: ({ bytes }) => megabytes(bytes), alignRight: true },
];

function print(rows: Row[], skipped: HistoryResult["skipped"], sending: string | undefined): void {
  for (const { path, reason } of skipped.slice(0, SKIPS_SHOWN))
    console.error(printableLine(`skipped ${path}: ${reason}`));
  if (skipped.length > SKIPS_SHOWN)
    console.error(`${skipped.length - SKIPS_SHOWN} more were skipped; --json lists them.`);
  const found = rows.filter(({ added, updated, unchanged }) => added + updated + unchanged > 0);
  if (found.length === 0) {
    console.log(`No sessions were found for ${rows.map(({ host }) => host).join(", ")}.`);
    return;
  }
  console.log(formatTable(found, COLUMNS, screenOf()));
  console.log(`\n${sending ?? "Nothing was sent or shared."} See them with \`tracenote list\`, \`stats\` or \`ui\`.`);
}
