// The connector's hook and reader called as functions: the same code as the installed program, without a Node start per event.
import { stateHome } from "@tracenote/state";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { catchUp, handleHook, journalIds, readSession } from "../src/index.js";
import { check } from "../src/program/check.js";

export function inProcess({
  env: extra,
  plugins = [],
  features = [],
  checker = { version: "test", check },
  ...options
} = {}) {
  const person = makePerson({ cli: null, env: extra, ...options });
  const { env } = person;
  const runtime = { name: "tracenote", home: stateHome(env), env, checker, features };
  const call = (args, payload, { now = Date.now(), env: more } = {}) =>
    handleHook({ args, payload, home: runtime.home, env: { ...env, ...more }, now }, { checker, plugins });
  return Object.assign(person, {
    runtime,
    call,
    hook: (host, event, payload, options) => call([host, event], payload, options),
    async traces() {
      await catchUp(runtime, { now: true });
      const traces = journalIds(runtime.home).flatMap((id) => readSession(runtime, id)?.trace ?? []);
      return traces.sort((a, b) => a.current_datetime.localeCompare(b.current_datetime));
    },
  });
}
