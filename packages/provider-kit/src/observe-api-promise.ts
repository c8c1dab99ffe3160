import { ON_OUTCOME, type Outcome } from "@tracenote/context";
import type { Call } from "./call.js";
import { observeEventBody } from "./observe-event-body.js";

/** The promise of the OpenAI and Anthropic SDKs. It reads the body only once it is awaited, and only one reader can. */
export interface ApiPromise {
  responsePromise: Promise<unknown>;
  /** Anthropic's threads and tool runners take the response this way, and parse a stream with a promise of their own. */
  _responseProps?(): Promise<{ response: Response }>;
  parse(): Promise<unknown>;
  asResponse(): Promise<Response>;
  _thenUnwrap(transform: (value: unknown, props: unknown) => unknown): ApiPromise;
  [ON_OUTCOME]?: (outcome: Outcome) => void;
}

export function isApiPromise(value: unknown): value is ApiPromise {
  const promise = value as Partial<ApiPromise> | undefined;
  return typeof promise?._thenUnwrap === "function" && typeof promise.parse === "function" && !!promise.responsePromise;
}

/** Follows the promise in whichever way the caller uses it, without ever reading the body on its own account. */
export function observeApiPromise(root: ApiPromise, call: Call, observeValue: (value: unknown) => unknown): void {
  let use: "none" | "raw" | "parsed" = "none";
  let hasValue = false;
  let hasFailed = false;
  /** Traced functions that returned the promise without awaiting it. */
  const outcomes: Outcome[] = [];
  const addOutcome = (outcome: Outcome) => void outcomes.push(outcome);

  function onValue(value: unknown): void {
    if (!hasValue) observeValue(value);
    hasValue = true;
  }

  function onParsed(value: unknown): void {
    onValue(value);
    for (const outcome of outcomes) outcome.end(value);
  }

  function onError(error: unknown): void {
    call.fail(error);
    for (const outcome of outcomes) outcome.fail(error);
  }

  // Watching for a failure counts as handling it. So this promise takes the watched one's place, and fails as it does:
  // unhandled if the caller ignores it, and handled if the SDK reaches for it in a way that is not known here.
  const watching: Promise<unknown> = root.responsePromise.then(
    (props) => {
      if (use === "none") {
        call.idle();
        for (const outcome of outcomes) outcome.end();
      }
      return props;
    },
    (error) => {
      hasFailed = true;
      onError(error);
      if (use !== "none") watching.catch(() => {});
      throw error;
    },
  );
  root.responsePromise = watching;

  function startUsing(how: "raw" | "parsed"): void {
    if (use === "none" && hasFailed) watching.catch(() => {});
    if (use === "none" && how === "raw") call.request.change?.undo();
    if (use !== "parsed") use = how;
    if (!hasValue) call.busy();
  }

  function onResponse(response: Response): Response {
    if (use === "parsed") return response;
    call.end();
    for (const outcome of outcomes) outcome.end();
    if (!call.request.isStream) observeJson(response, call);
    return response;
  }

  // V8 puts a function literal that is assigned to a property straight into the old generation, from where it would keep
  // the whole call alive until a full collection. So each is declared first, here and wherever a call is observed.
  function patch(promise: ApiPromise): ApiPromise {
    const { parse, asResponse, _thenUnwrap } = promise;
    let parsed: Promise<unknown> | undefined;
    // `then`, `catch`, `finally` and `withResponse` all start here, and this reaction comes before theirs.
    function parseObserved(): Promise<unknown> {
      if (!parsed) {
        startUsing("parsed");
        parsed = parse.call(promise);
        parsed.then(onParsed, onError);
      }
      return parsed;
    }
    function asResponseObserved(): Promise<Response> {
      startUsing("raw");
      return asResponse.call(promise).then(onResponse);
    }
    // Helpers such as `.parse()` may throw on a reply that was paid for all the same, so it is read before they do.
    const unwrapObserved: ApiPromise["_thenUnwrap"] = (transform) =>
      patch(
        _thenUnwrap.call(promise, (value, props) => {
          onValue(value);
          return transform(value, props);
        }),
      );
    promise.parse = parseObserved;
    promise.asResponse = asResponseObserved;
    promise._thenUnwrap = unwrapObserved;
    promise[ON_OUTCOME] = addOutcome;
    return promise;
  }
  patch(root);

  const { _responseProps } = root;
  if (!_responseProps || !call.request.isStream) return;
  const propsObserved = async () => {
    startUsing("parsed");
    const props = await _responseProps.call(root);
    if (!hasValue) observeEventBody(props.response, call);
    hasValue = true;
    return props;
  };
  root._responseProps = propsObserved;
}

/** The tokens of a raw response become known if its caller reads it as JSON. */
function observeJson(response: Response, call: Call): void {
  const { json } = response;
  const value = async () => {
    const reply = await json.call(response);
    call.reply(reply);
    return reply;
  };
  Reflect.defineProperty(response, "json", { value, configurable: true, writable: true });
}
