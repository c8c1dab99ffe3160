import { catchUp, findRepo, repoPath } from "@tracenote/connector";
import { AUDIT_TYPES, type AuditEntry, type AuditQuery, queryAudit } from "@tracenote/policy";
import {
  type Column,
  formatCsvRow,
  formatJson,
  formatTable,
  formatTime,
  parseTime,
  screenOf,
  UserError,
} from "@tracenote/terminal";
import { runtime } from "../../runtime.js";

interface Flags extends Omit<AuditQuery, "types" | "root"> {
  type?: string;
  here?: boolean;
  format: "table" | "jsonl" | "csv" | "json";
}

const TERMINAL_ROWS = 100;
const CSV_FIELDS = [
  "time",
  "type",
  "user",
  "host",
  "session",
  "repo",
  "branch",
  "tool",
  "files",
  "status",
  "exit_code",
  "rule",
  "input",
  "text",
] as const;

const COLUMNS: Column<AuditEntry>[] = [
  { head: "TIME", cell: ({ time }) => formatTime(time) + time.slice(16, 19) },
  {
    head: "SESSION",
    cell: ({ session }) => (/^[0-9a-f]{8}/.test(session) ? session.slice(0, 8) : session),
    tone: () => "cyan",
  },
  { head: "USER", cell: ({ user }) => user },
  { head: "TYPE", cell: ({ type }) => type },
  { head: "TOOL", cell: ({ tool }) => tool },
  {
    head: "STATUS",
    cell: ({ status }) => status,
    tone: ({ status = "" }) => (/^(?:den|error)/.test(status) ? "red" : undefined),
  },
  {
    head: "WHAT",
    cell: ({ type, rule, input, text, files }) =>
      type === "decision" ? `${input} (${rule})` : (text ?? input ?? files?.join(", "))?.slice(0, 300),
  },
];

export async function audit({ format, type, here, ...flags }: Flags): Promise<void> {
  const screen = screenOf();
  const root = findRepo(process.cwd())?.root;
  if (here && !root) throw new UserError("--here needs a git repo, and this folder is not in one.");
  const isCut = format === "table" && screen.isTerminal && !flags.limit;
  const query: AuditQuery = {
    ...flags,
    types: type?.split(",").map(typeNamed),
    root: here ? root : undefined,
    file: root && flags.file ? repoPath(flags.file, root, process.cwd()) : flags.file,
    since: flags.since && parseTime(flags.since),
    until: flags.until && parseTime(flags.until),
    limit: isCut ? TERMINAL_ROWS : flags.limit,
  };
  const program = runtime();
  await catchUp(program);
  const entries = queryAudit(program, query);

  if (format === "json") console.log(formatJson(entries));
  else if (format === "jsonl") for (const entry of entries) console.log(formatJson(entry, 0));
  else if (format === "csv") {
    console.log(formatCsvRow(CSV_FIELDS));
    for (const entry of entries)
      console.log(
        formatCsvRow(CSV_FIELDS.map((field) => (field === "files" ? entry.files?.join("; ") : entry[field]))),
      );
  } else if (entries.length === 0) console.error("Nothing that has been recorded matches.");
  else console.log(formatTable(entries, COLUMNS, screen));
  if (isCut && entries.length === TERMINAL_ROWS)
    console.error(screen.paint("dim", "These are the latest; use --limit or a filter for more."));
}

function typeNamed(name: string): AuditEntry["type"] {
  const type = AUDIT_TYPES.find((known) => known === name.trim());
  if (!type) throw new UserError(`--type has "${name}"; use ${AUDIT_TYPES.join(", ")}.`);
  return type;
}
