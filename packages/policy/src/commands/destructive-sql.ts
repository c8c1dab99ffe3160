import { programName, type SimpleCommand } from "@tracenote/shell";

const CLIENTS =
  /^(?:psql|pgcli|mysql|mycli|mariadb|sqlite3?|duckdb|sqlcmd|sqlplus|clickhouse(?:-client)?|cockroach|cqlsh|snowsql|bq|mongo(?:sh)?)$/;
/** A database is often reached through one of these. */
const CARRIERS = /^(?:docker(?:-compose)?|podman|kubectl)$/;
const TEXT_AND_COMMENTS = /'[^']*(?:'|$)|--[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
const DESTROYS =
  /^(?:drop\s+(?:table|database|schema|keyspace)\b|truncate\s|delete\s+from\s+\S+$)|\.(?:dropDatabase|drop)\(\s*\)/i;

/** Whether a command hands a database client a statement that drops or empties a table. */
export function destroysData({ words, input }: SimpleCommand, program: string): boolean {
  const client = CARRIERS.test(program)
    ? words.findIndex((word) => CLIENTS.test(programName(word)))
    : CLIENTS.test(program)
      ? 0
      : -1;
  if (client < 0) return false;
  const scripts = words.slice(client + 1).map((word) => word.replace(/^(?:--[\w-]+=|-[ceqQ])/, ""));
  return [...scripts, input ?? ""].some((script) =>
    script
      .replace(TEXT_AND_COMMENTS, " ")
      .split(";")
      .some((statement) => DESTROYS.test(statement.trim())),
  );
}
