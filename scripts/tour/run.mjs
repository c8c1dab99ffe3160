// `npm start`: a short tour in scratch repos. The agents are played by a script; the hooks and commands are the real ones.
import { rmSync } from "node:fs";
import { scratchDir } from "../scratch/person.mjs";
import { recordSession } from "./record-session.mjs";

const folder = scratchDir();
try {
  const ana = await recordSession(folder);
  await ana.idle();
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
