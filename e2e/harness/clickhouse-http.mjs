// `node clickhouse-http.mjs <folder with chdb> <data folder> [port]`: the real ClickHouse engine on a loopback port.
// chdb has no HTTP interface, so this stands in for that part alone, and hands each request to the engine as it came.
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { text } from "node:stream/consumers";

const [install, data, port = 0] = process.argv.slice(2);
const { Session } = createRequire(join(install, "any.js"))("chdb");
const session = new Session(data);
const NOT_SETTINGS = ["query", "query_id", "database", "default_format", "wait_end_of_query"];
const LOGIN = `Basic ${btoa("tracenote:open-sesame")}`;

const literal = (value) => `'${value.replace(/[\\']/g, "\\$&")}'`;

const server = createServer(async (request, response) => {
  const { searchParams } = new URL(request.url, "http://localhost");
  const body = await text(request);
  if (request.headers.authorization !== LOGIN) return response.writeHead(403).end("Authentication failed");
  try {
    session.query(`USE ${searchParams.get("database") ?? "default"}`);
    for (const [name, value] of searchParams)
      if (!NOT_SETTINGS.includes(name)) session.query(`SET ${name} = ${literal(value)}`);
    response.end(
      session.query(`${searchParams.get("query") ?? ""}\n${body}`, searchParams.get("default_format") ?? "TSV"),
    );
  } catch (error) {
    response.writeHead(500).end(error.message);
  }
});
server.listen(Number(port), "127.0.0.1", () =>
  console.log(`http://tracenote:open-sesame@127.0.0.1:${server.address().port}`),
);
