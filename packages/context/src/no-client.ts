import { defaultRedactor } from "@tracenote/redact";
import { openRecorder } from "@tracenote/transport";
import type { TraceSink } from "./options.js";

/** The sink of a trace that has no client: it is built, and sent nowhere. */
export const NO_CLIENT: TraceSink = {
  redactor: defaultRedactor,
  defaults: {},
  add() {},
  warn: (topic, message) => openRecorder().warn(topic, message),
};
