import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { makeTrace, toolStep } from "../../store/test/make-trace.mjs";
import { askModel } from "../src/index.ts";

const trace = makeTrace("a", {
  steps: [toolStep("Read"), toolStep("Bash", { input_preview: "DB_PASSWORD=hunter2hunter2 make" })],
});
const saying = (content) => (response) => response.end(JSON.stringify({ choices: [{ message: { content } }] }));

async function endpointThat(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await json(request) });
    answer(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const reviewer = {
    endpoint: `http://127.0.0.1:${server.address().port}/v1/`,
    model: "judge",
    apiKey: "the-users-key",
  };
  return { requests, reviewer };
}

test("an opinion is labelled as a model's, points at real steps, and is asked for without secrets", async () => {
  const opinion = {
    grade: 2,
    summary: "Unverified.",
    concerns: [{ detail: "No tests.", steps: [2] }],
    source: "rules",
  };
  const { requests, reviewer } = await endpointThat(
    saying(`<think>{hm}</think>\`\`\`json\n${JSON.stringify(opinion)}\n\`\`\``),
  );
  expect(await askModel(trace, reviewer)).toEqual({
    ...opinion,
    source: "model",
    model: "judge",
    concerns: [{ detail: "No tests.", steps: ["s1"] }],
  });
  expect(requests).toMatchObject([
    { url: "/v1/chat/completions", headers: { authorization: "Bearer the-users-key" }, body: { model: "judge" } },
  ]);
  expect(requests[0].body.messages[1].content).toContain("DB_PASSWORD=[REDACTED] make");
});

test("a long trace is sent as its start and its end", async () => {
  const { requests, reviewer } = await endpointThat(saying('{"grade":5,"summary":"Fine."}'));
  await askModel(makeTrace("a", { steps: Array(10_000).fill(toolStep("Bash")) }), reviewer);
  const { steps, steps_left_out } = JSON.parse(requests[0].body.messages[1].content);
  expect([steps[0].number, steps.at(-1).number, steps_left_out]).toEqual([1, 10_000, 9850]);
});

test.each([
  ["prose", saying("Looks good!"), "not a JSON object"],
  ["a grade off the scale", saying('{"grade":9,"summary":"x"}'), "grade"],
  [
    "a step that does not exist",
    saying('{"grade":3,"summary":"x","concerns":[{"detail":"x","steps":[3]}]}'),
    "concerns.0.steps.0",
  ],
  ["a web page", (response) => response.end("<html>"), "not a chat completion"],
  [
    "a refusal that repeats the key",
    (response) => response.writeHead(401).end("bad key the-users-key"),
    "401: bad key [REDACTED]",
  ],
  ["a redirect", (response) => response.writeHead(307, { location: "/elsewhere" }).end(), "answered 307"],
  ["a flood", (response) => response.end("x".repeat(2_000_000)), "over 1 MB"],
])("%s is refused, with the cause", async (_, answer, cause) => {
  await expect(askModel(trace, (await endpointThat(answer)).reviewer)).rejects.toThrow(cause);
});

test("an endpoint that never answers is given up on", async () => {
  const { reviewer } = await endpointThat(() => {});
  await expect(askModel(trace, { ...reviewer, timeoutMs: 50 })).rejects.toThrow("timeout");
});
