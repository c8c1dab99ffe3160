import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { post } from "./post.js";

async function listen(server, scheme = "http") {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

test.skipIf(spawnSync("openssl", ["version"]).status !== 0)(
  "over TLS the server must be trusted, and a client certificate is offered (skipped without openssl)",
  async () => {
    const dir = mkdtempSync(join(tmpdir(), "tls-"));
    const [key, cert] = [join(dir, "key.pem"), join(dir, "cert.pem")];
    const request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    expect(spawnSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert]).status).toBe(0);
    const pem = { key: readFileSync(key), cert: readFileSync(cert), ca: readFileSync(cert), requestCert: true };
    const url = await listen(
      createTlsServer(pem, (incoming, response) => incoming.pipe(response)),
      "https",
    );

    await expect(post(url, "{}")).rejects.toThrow(/self.signed/);
    expect(String((await post(url, "{}", { tls: { ca: cert, cert, key } })).body)).toBe("{}");
  },
);

test("a reply that breaks off or stalls is a failure", async () => {
  const partial = (then) => createServer((_request, response) => response.write("{", () => then(response)));
  await expect(post(await listen(partial((response) => response.destroy())), "{}")).rejects.toThrow();
  await expect(post(await listen(partial(() => {})), "{}", { timeoutMs: 300 })).rejects.toThrow(
    "No reply within 300 ms",
  );
});

test("of a reply with no end, about a megabyte is read", async () => {
  const server = createServer((_request, response) => {
    const more = (error) => error || response.write(Buffer.alloc(65_536), more);
    more();
  });
  const { status, body } = await post(await listen(server), "{}", { timeoutMs: 100_000 });
  expect([status, Math.round(body.length / 2 ** 20)]).toEqual([200, 1]);
});
