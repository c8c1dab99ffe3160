import { existsSync } from "node:fs";
import type { AgentEvent } from "@tracenote/schema";
import { type Env, errorMessage, touch, writeLog } from "@tracenote/state";
import { type ConfigChecker, loadConfig } from "../config/load-config.js";
import type { Payload, Reply } from "../hosts/host.js";
import { appendEvents } from "../journal/append-events.js";
import { activePath, journalPath } from "../journal/places.js";
import { prepareEvent } from "../journal/prepare-event.js";
import { traceIdOf } from "../journal/trace-id.js";
import { contextEvent } from "./context-event.js";
import { detectHost } from "./detect-host.js";
import { logHookFault } from "./fault-log.js";
import { holdContext, takeHeldContext } from "./held-context.js";
import { locate } from "./locate.js";
import type { HookPlugin } from "./plugin.js";
import { joinText, type Outcome, runPlugins } from "./run-plugins.js";

export interface HookCall {
  args: readonly string[];
  payload: Payload;
  home: string;
  env: Env;
  now: number;
}

export interface HookSetup {
  checker: ConfigChecker;
  plugins: readonly HookPlugin[];
}

const MILESTONES = new Set<AgentEvent["type"]>(["session_start", "prompt", "turn_end", "session_end"]);
/** After these, the transcript has something to add. */
const ENDINGS = new Set<AgentEvent["type"]>(["turn_end", "session_end", "error"]);

/** Records one hook call and works out its reply. `wake` says that there is background work to do. */
export function handleHook(
  { args, payload, home, env, now }: HookCall,
  { checker, plugins }: HookSetup,
): Reply & { wake?: boolean; isLastChance?: boolean; kind?: string } {
  const detected = detectHost(args, payload, env);
  if (!detected) return { stdout: "" };
  const { host } = detected;
  const input = { event: detected.event, payload, env, now };
  const hook = host.parse(input);
  if (!hook) throw new Error(`"${input.event}" is not a ${host.title} event that this version knows.`);
  if (hook.events.length === 0) return { stdout: "" };

  const place = locate(hook);
  const config = loadConfig(home, place.repo?.root ?? place.root, env, checker);
  const { redactor, previews } = config;
  const source = `hook ${host.name} ${input.event}`;
  const fault = (error: unknown, part?: string) =>
    logHookFault(home, env, part ? `${source} (${part})` : source, error, redactor);
  const sessionId = redactor.preview(hook.sessionId, 200);
  const id = traceIdOf(home, { host: host.name, sessionId, reusedIn: hook.idIsReused ? place.root : undefined });
  const record = (events: readonly AgentEvent[]) => {
    try {
      appendEvents(home, id, events);
      touch(activePath(home, id));
    } catch (error) {
      fault(`An event could not be written to ${home}: ${errorMessage(error)}`);
    }
  };

  const pairs = hook.events.map((raw) => ({ raw, event: prepareEvent(raw, { redactor, previews, ...place }) }));
  const events = pairs.map(({ event }) => event);
  const isNew = !existsSync(journalPath(home, id));
  const needsContext = isNew || events.some(({ type, agent_id }) => MILESTONES.has(type) && !agent_id);
  record(needsContext ? [contextEvent(events[0]?.at ?? now, host, hook, place, config, env), ...events] : events);
  if (isNew && !place.repo)
    fault(`${place.cwd} is not in a git repo. The session is recorded, without a branch or team features.`);

  const outcome: Outcome = { events: [], wake: events.some(({ type }) => ENDINGS.has(type)) };
  const session = { home, env, now, id, framework: host.framework, perTurn: hook.perTurn === true, ...place, config };
  const batch = () => hook.batch?.();
  const isInBatch = hook.isInBatch ?? ((name: string) => (batch() === undefined ? undefined : batch() === name));
  for (const pair of pairs) runPlugins(plugins, { ...session, ...pair, batch, isInBatch }, outcome, fault);
  if (outcome.events.length > 0) record(outcome.events);
  if (events.some(({ type, agent_id }) => type === "prompt" && !agent_id)) {
    for (const problem of config.problems.slice(0, 5))
      outcome.notice = joinText(outcome.notice, `Tracenote: ${problem}`, "\n");
  }

  try {
    const takesContext = host.takesContext?.(outcome, input);
    if (takesContext) outcome.context = joinText(takeHeldContext(home, id), outcome.context, "\n\n");
    else if (takesContext === false && outcome.context) holdContext(home, id, redactor.redact(outcome.context));
  } catch (error) {
    fault(error);
  }

  const reply = host.reply(outcome, input);
  // Hosts ignore a wrong key in silence, so the log is the only place to see what they were told.
  writeLog(home, "replies", source, reply.stdout + (reply.stderr ?? ""), redactor);
  const [first] = events;
  // A setting that is added later, such as guard rules, brings code that no earlier run has compiled.
  const settings = Object.keys({ ...config.repo, ...config.user });
  const kind = [
    host.name,
    first?.type,
    first && "tool" in first && first.tool?.kind,
    [outcome.context, outcome.notice, outcome.decision, outcome.events[0]].map(Boolean),
    settings,
  ].join();
  return { ...reply, wake: outcome.wake, isLastChance: hook.isLastChance, kind };
}
