import { errorMessage } from "@tracenote/state";
import type { Runtime } from "../program/feature.js";
import type { Check } from "./check.js";
import { checkInstall } from "./check-install.js";
import { checkRecording } from "./check-recording.js";

/** Everything that `doctor` looks at. A check that itself fails is a finding too. */
export async function diagnose(runtime: Runtime, root: string | undefined): Promise<Check[]> {
  const checks: Check[] = [];
  for (const check of [checkInstall, checkRecording, ...runtime.features.flatMap(({ check }) => check ?? [])]) {
    try {
      checks.push(...(await check(runtime, root)));
    } catch (error) {
      checks.push({ level: "problem", message: `A check could not be made: ${errorMessage(error)}` });
    }
  }
  return checks;
}
