import { spawn } from "node:child_process";
import { unescape as decode } from "node:querystring";
import type { Runtime } from "@tracenote/connector";
import { defaultRedactor, printableLine, REDACTED } from "@tracenote/redact";
import { errorMessage, makePrivateDir } from "@tracenote/state";
import { type Outcome, outcomeOf, post } from "@tracenote/transport";
import { endGroup } from "../checks/run-check.js";
import { type Address, channelSchema } from "../config/alert-schemas.js";
import type { Alert } from "./alert.js";
import { type Channel, variableFor } from "./channels.js";
import { alertText, chatText } from "./format-alert.js";

const failed = (message: string, retryable: boolean): Outcome => ({ kind: "failed", failure: { message, retryable } });

/** What is wrong with an address from the environment. The config's were checked when it was read. */
export function channelMistake({ name, address }: Channel): string | undefined {
  return channelSchema.safeParse(address).success
    ? undefined
    : `${variableFor(name)} must be an http or https address.`;
}

/** One attempt. No failure's message holds the address, which is a credential. */
export async function deliverAlert(
  alert: Alert,
  channel: Channel,
  runtime: Runtime,
  signal: AbortSignal,
): Promise<Outcome> {
  const mistake = channelMistake(channel);
  if (mistake) return failed(mistake, false);
  const { command } = channel.address;
  return command ? pipeTo(command, `${alertText(alert)}\n`, runtime, signal) : postTo(channel.address, alert, signal);
}

async function postTo({ slack, webhook, headers = {} }: Address, alert: Alert, signal: AbortSignal): Promise<Outcome> {
  const text = chatText(alert);
  const body = slack ? { text, mrkdwn: false, unfurl_links: false, unfurl_media: false } : { ...alert, text };
  const url = new URL(slack ?? webhook ?? "");
  const login = url.username && Buffer.from(decode(`${url.username}:${url.password}`)).toString("base64");
  const parts = [
    url.password,
    login,
    ...url.pathname.split("/"),
    ...url.searchParams.values(),
    ...Object.values(headers).flatMap((value) => value.split(" ")),
  ];
  const secrets = parts.filter((part) => part.length >= 6);
  Object.assign(url, { username: "", password: "" });
  try {
    const all = login ? { authorization: `Basic ${login}`, ...headers } : headers;
    return outcomeOf(await post(url.href, JSON.stringify(body), { headers: all, signal }), secrets);
  } catch (error) {
    const message = secrets.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), errorMessage(error));
    return failed(message || "No reply", true);
  }
}

/** The shell sees only the person's own command. The message goes to its standard input, and nowhere else. */
function pipeTo(command: string, message: string, { env, home }: Runtime, signal: AbortSignal): Promise<Outcome> {
  return new Promise((resolve) => {
    const detached = process.platform !== "win32";
    // Not in the current folder, where `./notify` would be a program of whichever repo one happens to be in.
    makePrivateDir(home);
    const child = spawn(command, {
      ...{ cwd: home, env, detached, shell: true, windowsHide: true },
      stdio: ["pipe", "ignore", "pipe"],
    });
    let said = "";
    const finish = (problem?: string) => {
      signal.removeEventListener("abort", stop);
      child.stderr.destroy();
      // A command may have done its work before it failed, so it is not run again at once.
      resolve(problem ? failed(printableLine(defaultRedactor.preview(problem, 300)), false) : { kind: "accepted" });
    };
    const stop = () => {
      if (detached && child.pid) endGroup(child.pid);
      else child.kill();
      finish("The command did not finish in time.");
    };
    signal.addEventListener("abort", stop);
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      if (said.length < 4000) said += text;
    });
    child.on("error", (error) => finish(errorMessage(error)));
    // `mail` leaves a sendmail behind that holds the pipe, so success does not wait for it to close.
    child.on("exit", (code) => code === 0 && finish());
    child.on("close", (code, killedBy) => finish(`The command ended with ${killedBy ?? `exit code ${code}`}. ${said}`));
    // It need not read its input.
    child.stdin.on("error", () => {}).end(message);
  });
}
