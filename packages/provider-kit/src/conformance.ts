export { type ConformanceCase, conformanceCases } from "./conformance/conformance-cases.js";
export type { Prompt, Subject } from "./conformance/subject.js";
