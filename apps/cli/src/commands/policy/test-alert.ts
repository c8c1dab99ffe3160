import { join } from "node:path";
import { testChannels } from "@tracenote/policy";
import { UserError } from "@tracenote/terminal";
import { runtime } from "../../runtime.js";
import { rulesHere } from "./rules-here.js";

export async function testAlert(): Promise<void> {
  const { home } = rulesHere();
  const results = await testChannels(runtime());
  if (results.length === 0) {
    throw new UserError(
      `You have no alert channel. Add "alert_channels" to ${join(home, "config.json")},\nor set TRACENOTE_ALERT_SLACK, TRACENOTE_ALERT_WEBHOOK or TRACENOTE_ALERT_COMMAND.`,
    );
  }
  for (const { name, problem } of results) console.log(`${name}: ${problem ?? "sent"}`);
  if (results.some(({ problem }) => problem)) process.exitCode = 1;
}
