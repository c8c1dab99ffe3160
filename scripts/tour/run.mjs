// `npm start`: a short tour in scratch repos. The agents are played by a script; the hooks and commands are the real ones.
import { rmSync } from "node:fs";
import { scratchDir } from "../scratch/person.mjs";
import { demonstrate, say } from "./narrate.mjs";
import { overlapStory } from "./overlap-story.mjs";
import { recordSession } from "./record-session.mjs";

const folder = scratchDir();
const people = [];
// Ctrl-C ends the viewer, and the scratch repos must still be removed after it.
process.on("SIGINT", () => {});
// As in `npm start | head`: the tour goes on to its end, where it tidies up.
process.stdout.on("error", () => {});
try {
  const ana = await recordSession(folder);
  people.push(ana);
  people.push(await overlapStory(folder, ana));
  if (process.stdout.isTTY && process.stdin.isTTY) {
    say("The same in the viewer. Press Ctrl-C to end the tour.");
    demonstrate(ana, "ui");
  }
} finally {
  for (const person of people) person.stopWorker();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
