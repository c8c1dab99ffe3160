import { expect, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { startSink } from "../../../scripts/scratch/sink.mjs";

/** A whole job of Copilot's cloud agent. Gives the result of its last hook. */
async function job(endpoint) {
  const env = { COPILOT_AGENT_PROMPT: "Go", TRACENOTE_ENDPOINT: endpoint, TRACENOTE_WORKER: "off" };
  const dev = makePerson({ env });
  dev.tracenote("init");
  const session = playSession(dev, "copilot");
  await session.prompt("Go");
  await session.answer("Done.", 10, 1);
  return dev.hook("copilot", "sessionEnd", session.payload({ reason: "complete" }));
}

test("the cloud agent's trace has arrived when its last hook returns", async () => {
  const sink = await startSink();
  expect(await job(sink.url)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(sink.traces).toMatchObject([{ status: "ok", output_summary: "Done.", llm_usage: { total_tokens: 11 } }]);
});

test("an endpoint that refuses it does not fail the job, whose log says why", async () => {
  const sink = Object.assign(await startSink(), { status: 401 });
  expect(await job(sink.url)).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/could not deliver this session.*401/s),
  });
});
