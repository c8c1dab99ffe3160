import { callCases } from "./call-cases.js";
import { Rig } from "./rig.js";
import { streamCases } from "./stream-cases.js";
import type { Subject } from "./subject.js";

export interface ConformanceCase {
  name: string;
  /** Rejects with an assertion error if the provider falls short. */
  run(): Promise<void>;
}

/** What every provider must do, as cases for any test runner. */
export function conformanceCases<Client extends object>(subject: Subject<Client>): ConformanceCase[] {
  const cases = { ...callCases, ...(subject.streaming && streamCases(subject.streaming)) };
  return Object.entries(cases).map(([name, check]) => ({ name, run: () => new Rig(subject).run(check) }));
}
