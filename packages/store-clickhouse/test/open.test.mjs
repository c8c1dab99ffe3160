// What needs no engine. The contract suite runs in e2e/clickhouse.test.mjs.
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { stringList } from "../src/database.ts";
import { openClickHouseStore } from "../src/index.ts";

test("quotes, backslashes and other text in an id stay inside its SQL string", () => {
  expect(stringList(["a-1", "x'),\\ é"])).toBe(String.raw`('a-1','x\x27\x29\x2c\x5c\x20\xc3\xa9')`);
});

test("an address that cannot be used is named without its password", async () => {
  const server = createServer((_, response) => response.writeHead(502).end("Bad gateway"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const place = `127.0.0.1:${server.address().port}`;
  const failure = (url) => openClickHouseStore(url).catch(({ message }) => message);
  expect(await failure(`http://ana:sesame@${place}/traces`)).toBe(
    `Could not open ClickHouse at http://${place}: Bad gateway`,
  );
  expect(await failure("http://ana:sesame@")).toMatch(/^The ClickHouse address is not a URL(?!.*sesame)/);
});
