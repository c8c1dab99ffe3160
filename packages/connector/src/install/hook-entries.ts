import { isDeepStrictEqual } from "node:util";
import { isOurCommand } from "../hosts/hook-command.js";
import type { HookFile, Payload } from "../hosts/host.js";
import { asObject, asObjects } from "../hosts/payload.js";
import { readJson, setJson } from "./edit-json.js";
import { Unreadable } from "./file-change.js";

const isOurHook = (hook: Payload | undefined) => isOurCommand(hook?.command) || isOurCommand(hook?.bash);

/** An entry is a hook, or a group of them under `hooks`. */
const holdsOurs = (entry: unknown) => isOurHook(asObject(entry)) || asObjects(asObject(entry)?.hooks).some(isOurHook);

function listsOf(text: string): Payload {
  const { hooks = {} } = readJson(text);
  const lists = asObject(hooks);
  if (!lists) throw new Unreadable('"hooks" must be an object, with a list for each event.');
  return lists;
}

const entriesOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

function isCurrent(list: unknown, entry: Payload | undefined): boolean {
  return isDeepStrictEqual(entriesOf(list).filter(holdsOurs), entry ? [entry] : []);
}

export function hookState(text: string, { entries }: HookFile): "absent" | "outdated" | "current" {
  const lists = listsOf(text);
  if (!Object.values(lists).flatMap(entriesOf).some(holdsOurs)) return "absent";
  return Object.keys({ ...lists, ...entries }).every((event) => isCurrent(lists[event], entries[event]))
    ? "current"
    : "outdated";
}

/** The file's text with exactly one hook of ours for each event, and all else as it was. */
export function withHooks(original: string, { preamble = {}, entries }: HookFile): string {
  let text = original;
  const settings = readJson(text);
  for (const [key, value] of Object.entries(preamble)) if (!(key in settings)) text = setJson(text, [key], value);

  const lists = listsOf(text);
  for (const event of Object.keys({ ...lists, ...entries })) {
    const entry = entries[event];
    if (isCurrent(lists[event], entry)) continue;
    if (lists[event] !== undefined && !Array.isArray(lists[event]))
      throw new Unreadable(`"hooks.${event}" must be a list.`);
    text = withoutOurs(text, event);
    if (entry)
      text = listsOf(text)[event]
        ? setJson(text, ["hooks", event, -1], entry)
        : setJson(text, ["hooks", event], [entry]);
  }
  return text;
}

/** The file's text without our hooks, or `undefined` if nothing else is left in it. */
export function withoutHooks(original: string, { preamble = {} }: HookFile): string | undefined {
  let text = Object.keys(listsOf(original)).reduce(withoutOurs, original);
  if (text === original) return text;
  if (Object.keys(listsOf(text)).length === 0) text = setJson(text, ["hooks"], undefined);
  const isBare = Object.keys(readJson(text)).every((key) => key in preamble) && !/\/[/*]/.test(text);
  return isBare ? undefined : text;
}

function withoutOurs(original: string, event: string): string {
  const list = entriesOf(listsOf(original)[event]);
  if (!list.some(holdsOurs)) return original;
  const kept = list.flatMap((entry) => {
    if (!holdsOurs(entry)) return [entry];
    const others = asObjects(asObject(entry)?.hooks).filter((hook) => !isOurHook(hook));
    return others.length > 0 ? [{ ...asObject(entry), hooks: others }] : [];
  });
  if (kept.length === 0) return setJson(original, ["hooks", event], undefined);
  // Taking out whole entries keeps the comments on the user's own.
  if (!kept.every((entry) => list.includes(entry))) return setJson(original, ["hooks", event], kept);
  return list.reduceRight<string>(
    (text, entry, i) => (holdsOurs(entry) ? setJson(text, ["hooks", event, i], undefined) : text),
    original,
  );
}
