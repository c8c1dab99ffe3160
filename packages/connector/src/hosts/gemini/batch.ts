import type { Payload, TranscriptFile } from "../host.js";
import { asObject, asObjects, asText } from "../payload.js";
import { findLastRow } from "../transcript-tail.js";
import { geminiTranscripts } from "./transcript-files.js";

/** The id of the reply that made this call: the latest of the session or of a subagent, where the call is still waiting. */
export function batchOf(main: TranscriptFile, { tool_name, tool_input }: Payload): string | undefined {
  const isThisCall = ({ name, args, result }: Payload) =>
    !result && name === tool_name && asObject(args)?.file_path === asObject(tool_input)?.file_path;
  for (const { path } of geminiTranscripts(main)) {
    const reply = findLastRow(path, ({ type }) => type === "gemini");
    if (asObjects(reply?.toolCalls).some(isThisCall)) return asText(reply?.id);
  }
  return undefined;
}
