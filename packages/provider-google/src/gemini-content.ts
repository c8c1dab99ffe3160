// The shapes of `generateContent`, which both of Google's SDKs share.
import { type Message, type Reading, sumCounts } from "@tracenote/provider-kit";

interface Part {
  text?: string;
  thought?: boolean;
  inlineData?: { mimeType?: string };
  functionCall?: { name?: string; args?: unknown };
}

interface Content {
  role?: string;
  parts: (Part | string)[];
}

export type Contents = string | Part | Content | (string | Part | Content)[];

export interface Generated {
  modelVersion?: string;
  candidates?: { content?: Partial<Content>; finishReason?: string }[];
  usageMetadata?: {
    promptTokenCount?: number;
    toolUsePromptTokenCount?: number;
    cachedContentTokenCount?: number;
    candidatesTokenCount?: number;
    thoughtsTokenCount?: number;
  };
}

export const modelName = (model: string | undefined) => model?.replace(/^models\//, "");

const isContent = (item: unknown): item is Content => Array.isArray((item as Content | undefined)?.parts);

function partsOf(parts: (Part | string)[] = []): unknown[] {
  return parts.flatMap((part): unknown => {
    if (typeof part === "string") return part;
    if (part.inlineData) return `[${part.inlineData.mimeType}]`;
    if (part.functionCall) return [part.functionCall.name, part.functionCall.args];
    return part.thought ? [] : part;
  });
}

/** Contents are a list of turns, or else the parts of one turn by the user. */
export function messagesOf(contents: Contents, system?: Contents): Message[] {
  const items = [contents].flat();
  const turns = items.every(isContent) ? items.slice(-2) : [{ parts: items } as Content];
  const messages = turns.map(({ role = "user", parts }) => ({ role, content: partsOf(parts) }));
  return system ? [{ role: "system", content: messagesOf(system)[0]?.content }, ...messages] : messages;
}

/** A stream's chunks carry running totals, so the last one stands. */
function readUsage({ modelVersion, usageMetadata: usage }: Generated, reading: Reading): void {
  reading.model = modelName(modelVersion) ?? reading.model;
  if (usage?.promptTokenCount === undefined && usage?.candidatesTokenCount === undefined) return;
  reading.usage = {
    prompt_tokens: sumCounts(usage.promptTokenCount, usage.toolUsePromptTokenCount),
    completion_tokens: sumCounts(usage.candidatesTokenCount, usage.thoughtsTokenCount),
    cached_tokens: usage.cachedContentTokenCount,
    reasoning_tokens: usage.thoughtsTokenCount,
  };
}

export function readReply(reply: Generated, reading: Reading): void {
  readUsage(reply, reading);
  reading.content = replyParts(reply).map(textOf).join("");
}

export function readChunk(chunk: Generated, reading: Reading): void {
  readUsage(chunk, reading);
  if (chunk.candidates?.[0]?.finishReason) reading.isComplete = true;
  for (const part of replyParts(chunk)) reading.addText(textOf(part));
}

const replyParts = ({ candidates }: Generated) => (candidates?.[0]?.content?.parts ?? []) as Part[];

/** A reply's parts are pieces of one text, cut anywhere. */
function textOf({ text = "", thought, functionCall, inlineData }: Part): string {
  if (functionCall) return `\n${functionCall.name} ${JSON.stringify(functionCall.args ?? {})}`;
  if (inlineData) return `[${inlineData.mimeType}]`;
  return thought ? "" : text;
}
