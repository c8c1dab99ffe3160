// The precision and recall of `blame`, by line, on seeded histories.
import { addScores, playHistory } from "../packages/attribution/test/mixed-history.mjs";
import { useScratchTmp } from "./blame/scratch-tmp.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";

const SEEDS = Number(process.env.BENCH_SEEDS ?? 12);
/** The matching was written against lower seeds. */
const FIRST_SEED = 101;

const percent = (share) => `${(100 * share).toFixed(1)}%`;

useScratchTmp();
const results = [];
for (const hasNotes of [true, false]) {
  const scores = [];
  for (let i = 0; i < SEEDS; i++) scores.push(await playHistory(FIRST_SEED + i, { rounds: 4, hasNotes }));
  const each = scores.map((score) => addScores([score]));
  const worst = (key) => percent(Math.min(...each.map((score) => score[key])));
  results.push({ evidence: hasNotes ? "notes and line hashes" : "line hashes alone", worst, ...addScores(scores) });
}

printTable([results[0].operations]);
printTable(
  results.map(({ evidence, lines, truth, precision, recall, worst }) => ({
    evidence,
    "lines scored": lines,
    "by agents": truth,
    precision: percent(precision),
    recall: percent(recall),
    "worst seed": `${worst("precision")}, ${worst("recall")}`,
  })),
);
for (const { evidence, precision, recall } of results)
  checkTarget(`98% precision and 95% recall (${evidence})`, precision >= 0.98 && recall >= 0.95);
