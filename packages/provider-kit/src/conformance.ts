export { type ConformanceCase, conformanceCases } from "./conformance/conformance-cases.js";
export { collect, Rig } from "./conformance/rig.js";
export type { Prompt, Subject } from "./conformance/subject.js";
