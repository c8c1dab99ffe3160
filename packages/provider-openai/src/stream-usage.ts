import type { RequestChange, WatchOptions } from "@tracenote/provider-kit";
import { hostOf, type Resource } from "./base-url.js";
import type { Args } from "./request.js";

export interface StreamOptions {
  stream_options?: { include_usage?: boolean } | null;
}

/** A chat stream carries its tokens only when asked to, in a last chunk that has no choice and so breaks most loops. */
export function askForUsage(
  args: Args<StreamOptions>,
  resource: Resource,
  options: WatchOptions,
): RequestChange | undefined {
  const [body, ...rest] = args;
  if (!body.stream || body.stream_options?.include_usage !== undefined) return undefined;
  if (!(options.streamUsage ?? hostOf(resource).isFirstParty)) return undefined;

  const changed: StreamOptions = { ...body, stream_options: { ...body.stream_options, include_usage: true } };
  return {
    args: [changed, ...rest],
    hides: (chunk: { usage?: unknown; choices?: unknown[] }) => !!chunk.usage && !chunk.choices?.length,
    undo() {
      changed.stream_options = body.stream_options;
    },
  };
}
