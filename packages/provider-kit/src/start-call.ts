import { currentTrace } from "@tracenote/context";
import { Call } from "./call.js";
import type { Api, WatchOptions } from "./provider.js";

/** Opens a step for a call, or gives `undefined` if the call is not to be recorded. Never throws. */
export function startCall(api: Api, args: unknown[], receiver: unknown, options: WatchOptions): Call | undefined {
  const active = currentTrace();
  const { client } = options;
  if (!active && !client?.sink) return undefined;
  try {
    const request = api.request(args as never, receiver as never, options);
    const { provider, model = "unknown", temperature } = request;
    const description = `${api.operation} ${model}`;
    const start = { llm: { provider, model, temperature: temperature ?? undefined }, waits: true };
    const step =
      active?.startStep(description, start) ?? client?.startTrace(description).startOnlyStep(description, start);
    return step && new Call(api, request, step, options.captureContent === true);
  } catch {
    // Arguments that cannot be read are the SDK's to complain about.
    return undefined;
  }
}
