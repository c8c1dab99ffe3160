// Writes a made-up history in the formats of all four hosts.
import { appendFileSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { speak } from "../../scripts/scratch/hosts/speak.mjs";

const SHARES = { claude: 0.5, codex: 0.25, gemini: 0.125, copilot: 0.125 };
/** Of each host's share, this much is one session. */
const LONGEST = 0.1;
const DAY = 86_400_000;

/** Seeded, so that each run imports sessions of the same sizes. */
function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const CODE = Array.from(
  { length: 4000 },
  (_, i) => `  const total${i} = items.map((item) => price(item, "line ${i}")); // → ${i * 7}\n`,
).join("");

/** Gives the tokens spent by host, and the numbers of sessions, model calls and bytes. */
export function writeHistory(home, bytes) {
  const random = randomNumbers(8);
  // Most results are a few lines, and a few are whole files: from 100 bytes to 50 KB.
  const code = (scale = 1) => {
    const start = Math.floor(random() * 100_000);
    return CODE.slice(start, start + Math.ceil(100 * 500 ** random() * scale));
  };
  const written = { tokens: {}, sessions: 0, calls: 0, bytes: 0 };

  for (const [host, share] of Object.entries(SHARES)) {
    written.tokens[host] = 0;
    for (let left = bytes * share, size = left * LONGEST; left > 0; size = Math.min(left, 50_000 * 100 ** random())) {
      const before = written.bytes;
      let lines = [];
      const cwd = join(home, "work", `project-${written.sessions % 20}`);
      const at = Date.now() - (2 + random() * 90) * DAY;
      const session = speak(host, { home, cwd, at, row: (_, value) => lines.push(`${JSON.stringify(value)}\n`) });
      const flush = () => {
        const text = lines.join("");
        appendFileSync(session.path, text);
        written.bytes += Buffer.byteLength(text);
        lines = [];
      };
      mkdirSync(dirname(session.path), { recursive: true });
      session.start();
      while (written.bytes - before < size) {
        session.prompt(`Make the total of order ${Math.floor(random() * 1e6)} respect the quantity`);
        for (let i = 0; i < 4; i++) {
          session.work("I will look at the code.", {
            command: `sed -n 1,200p src/cart-${i}.js`,
            output: code(),
            exitCode: random() < 0.1 ? 1 : 0,
          });
          session.work("Now the change.", { file: `src/cart-${i}.js`, from: code(0.05), to: code(0.05) });
        }
        session.answer("The total now respects the quantity, and the tests pass.");
        flush();
      }
      session.end();
      flush();
      left -= written.bytes - before;
      written.sessions++;
      written.calls += session.usage.api_calls_count;
      written.tokens[host] += session.usage.prompt_tokens + session.usage.completion_tokens;
    }
  }
  return written;
}
