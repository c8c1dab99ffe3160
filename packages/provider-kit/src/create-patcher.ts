import { currentTrace } from "@tracenote/context";
import { followHelper } from "./follow-helper.js";
import { observeResult } from "./observe-result.js";
import { type Around, findMethod, patchMethod, updatePatch } from "./patch-method.js";
import type { Api, Patcher, WatchOptions } from "./provider.js";
import { startCall } from "./start-call.js";

// A watched client's patch calls its prototype's, which an instrumentor may have patched too. The outer one records.
const KEY = Symbol.for("tracenote.recording.v1");
const globals = globalThis as { [KEY]?: { receiver?: unknown; method?: string } };
globals[KEY] ??= {};
const recording = globals[KEY];

/**
 * A patcher for `watch()` or, given `undos`, for an instrumentor. The first changes the options of a patch that is
 * there already; the second adds its own, and the way to remove it to `undos`.
 */
export function createPatcher(options: WatchOptions, undos?: (() => void)[]): Patcher {
  function patch(root: object, path: string, around: Around): void {
    const found = findMethod(root, path);
    if (!found || (!undos && updatePatch(found.holder, found.name, options))) return;
    const undo = patchMethod(found.holder, found.name, options, around);
    undos?.push(undo);
  }
  return {
    calls: (root, path, api) => patch(root, path, recordCall(api, path.slice(path.lastIndexOf(".") + 1))),
    derives: (root, path, patchResult) =>
      patch(root, path, (original, receiver, args, current) => {
        const result = original.apply(receiver, args);
        if (typeof result === "object" && result) patchResult(result, createPatcher(current));
        return result;
      }),
    defers: (root, path) =>
      patch(root, path, (original, receiver, args) => {
        const result = original.apply(receiver, args);
        const trace = currentTrace();
        return trace && !trace.isClosed ? followHelper(result, trace) : result;
      }),
  };
}

function recordCall(api: Api, method: string): Around {
  return (original, receiver, args, options) => {
    const isInner = recording.receiver === receiver && recording.method === method;
    const call = isInner ? undefined : startCall(api, args, receiver, options);
    if (!call) return original.apply(receiver, args);

    let result: unknown;
    recording.receiver = receiver;
    recording.method = method;
    try {
      result = original.apply(receiver, call.request.change?.args ?? args);
    } catch (error) {
      call.fail(error);
      throw error;
    } finally {
      recording.receiver = undefined;
      recording.method = undefined;
    }
    return observeResult(result, call);
  };
}
