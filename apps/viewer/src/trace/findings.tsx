import type { Finding, Review } from "@tracenote/insights";
import { CircleAlert, TriangleAlert } from "lucide-preact";
import { plural } from "../ui/format.js";

const MAX_FINDINGS = 20;
const MAX_STEP_LINKS = 8;

export function Verdict({ review: { verdict, findings } }: { review: Review }) {
  if (verdict === "running") return <span class="muted">In progress</span>;
  if (verdict === "clean") return <span class="tone-good">No findings</span>;
  const problems = findings.filter(({ severity }) => severity === "problem").length;
  return problems > 0 ? (
    <span class="tone-bad">{plural(problems, "problem")}</span>
  ) : (
    <span class="tone-warn">{plural(findings.length, "warning")}</span>
  );
}

export interface StepLinks {
  /** A step's number, counted from 1 in the order recorded. */
  numberOf(id: string): number | undefined;
  open(id: string): void;
}

export function Findings({ findings, steps }: { findings: Finding[]; steps: StepLinks }) {
  return (
    <ul class="findings">
      {findings.slice(0, MAX_FINDINGS).map(({ rule, severity, title, detail, steps: ids }) => (
        <li key={rule + ids[0]} class={severity === "problem" ? "tone-bad" : "tone-warn"}>
          {severity === "problem" ? <CircleAlert size={15} /> : <TriangleAlert size={15} />}
          <div>
            <b>{title}</b>
            <p>{detail}</p>
            <div class="step-links">
              {ids.slice(0, MAX_STEP_LINKS).map((id) => (
                <button key={id} type="button" onClick={() => steps.open(id)}>
                  Step {steps.numberOf(id)}
                </button>
              ))}
              {ids.length > MAX_STEP_LINKS && <span class="muted">and {ids.length - MAX_STEP_LINKS} more</span>}
            </div>
          </div>
        </li>
      ))}
      {findings.length > MAX_FINDINGS && <li>And {findings.length - MAX_FINDINGS} more.</li>}
    </ul>
  );
}
