// Redaction's time on ordinary text, and how it grows on text that is made to be slow.
import { defaultRedactor } from "../packages/redact/dist/esm/index.js";
import { checkTarget, printTable } from "./harness/report.mjs";

const SMALL = 20_000;
const LARGE = 10 * SMALL;
/** Ten times the text, and room for the processor's caches. */
const MOST_GROWTH = 20;

const ORDINARY = {
  prose: "The customer wrote that their order arrived late, and asked whether a refund is possible. ",
  "prose that names secrets": "The author of the design asked which key signs the token, and who has the password. ",
  code: 'export async function load(path) {\n  const text = await readFile(join(root, path), "utf8");\n}\n',
  "secrets only": `DB_PASSWORD=hunter2 ghp_${"a1B2".repeat(9)} `,
};
/** The starts of what the rules look for, and of what makes them give up. Every pair of these is repeated. */
const PIECES = [
  ...[
    "sk-",
    "xoxb-",
    "SG.",
    "AKIA",
    "eyJ",
    "://",
    "://a:",
    "@",
    "Bearer ",
    "-----BEGIN ",
    "PRIVATE KEY-----",
    "-----END ",
  ],
  ...[
    "token=",
    "token:",
    "token: '",
    'token:"',
    "cookie: ",
    "?key=",
    "password is ",
    " --password ",
    "curl ",
    "mysql -p",
  ],
  ...["${", "f(", "<", "\\", "-", "a", " ", "\n", "[REDACTED]", "é"],
];

/** CPU time in µs for one run: the least of three tries. */
function time(work, runs = 1) {
  const tries = Array.from({ length: 3 }, () => {
    const before = process.cpuUsage();
    for (let run = 0; run < runs; run++) work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / runs;
  });
  return Math.min(...tries);
}

const filled = (unit, length) =>
  Buffer.from(unit.repeat(length / unit.length + 1))
    .toString()
    .slice(0, length);
function timeWhole(unit, length, runs) {
  const text = filled(unit, length);
  return time(() => defaultRedactor.redact(text), runs);
}

printTable(
  Object.entries(ORDINARY).map(([text, unit]) => {
    const huge = filled(unit, 10e6);
    return {
      text,
      "all of it, ms per MB": (timeWhole(unit, 1e6) / 1000).toFixed(1),
      "500 characters of 10 MB, µs": time(() => defaultRedactor.preview(huge, 500), 2000).toFixed(1),
    };
  }),
);

const slowest = PIECES.flatMap((first) => PIECES.map((second) => first + second))
  .map((unit) => ({ unit, small: timeWhole(unit, SMALL) }))
  .sort((a, b) => b.small - a.small)
  .slice(0, 40)
  .map(({ unit }) => ({ unit, small: timeWhole(unit, SMALL, 10), large: timeWhole(unit, LARGE) }))
  .sort((a, b) => b.large - a.large);
printTable(
  slowest.slice(0, 5).map(({ unit, small, large }) => ({
    [`slowest of ${PIECES.length ** 2} repeated texts`]: JSON.stringify(unit),
    "ms per MB": ((large / LARGE) * 1000).toFixed(0),
    "growth at 10×": (large / small).toFixed(1),
  })),
);
const growth = Math.max(...slowest.map(({ small, large }) => large / small));
checkTarget(
  `ten times the text takes at most ${growth.toFixed(1)}× as long, within ${MOST_GROWTH}×`,
  growth <= MOST_GROWTH,
);
