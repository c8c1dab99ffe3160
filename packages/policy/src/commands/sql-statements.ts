import { isAmong, programName, type SimpleCommand } from "@tracenote/shell";

const CLIENTS =
  "psql pgcli mysql mycli mariadb sqlite sqlite3 duckdb sqlcmd sqlplus clickhouse clickhouse-client cockroach cqlsh snowsql bq mongo mongosh";
/** A database is often reached through one of these. */
const CARRIERS = "docker docker-compose podman kubectl";
const TEXT_AND_COMMENTS = /'[^']*(?:'|$)|--[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** The statements that a command hands a database client, each as lower-case words without its texts and comments. */
export function sqlStatements({ words, input }: SimpleCommand, program: string): string[][] {
  const isClient = (word: string | undefined) => isAmong(programName(word), CLIENTS);
  const client = isAmong(program, CARRIERS) ? words.findIndex(isClient) : 0;
  if (!isClient(words[client])) return [];
  const scripts = words.slice(client + 1).map((word) => word.replace(/^(?:--[\w-]+=|-[ceqQ])/, ""));
  return [...scripts, input ?? ""]
    .flatMap((script) => script.replace(TEXT_AND_COMMENTS, " ").split(";"))
    .map((statement) => statement.trim().toLowerCase().split(/\s+/));
}
