import { useEffect, useState } from "preact/hooks";
import { type ApiError, getJson } from "./api.js";
import { createSignal } from "./signal.js";

export const isOnline = createSignal(true);

export interface Live<T> {
  /** While a new question is loading, the answer to the one before. */
  data?: T | undefined;
  error?: ApiError | undefined;
  loading: boolean;
}

interface LiveOptions {
  /** Load again only when this trace changes, rather than when any does. */
  trace?: string;
  everyMs?: number;
  /** Load again after this long even if no trace has changed. */
  maxAgeMs?: number;
}

/**
 * Loads data, and again whenever the store changes. It polls a cheap revision, which works alike through any proxy and
 * across stateless servers, and rests while the tab is hidden. A failure is tried again on the next round.
 */
export function useLive<T>(load: () => Promise<T>, inputs: unknown[], options: LiveOptions = {}): Live<T> {
  const { trace, everyMs = 1000, maxAgeMs = 60_000 } = options;
  const question = JSON.stringify(inputs);
  const [answer, setAnswer] = useState<Omit<Live<T>, "loading"> & { question?: string }>({});

  // `question` stands for all that `load` reads.
  useEffect(() => {
    let active = true;
    let timer = 0;
    let shown: { revision: string; at: number } | undefined;

    async function refresh(): Promise<void> {
      const { revision } = await getJson<{ revision: string }>("/revision", { trace });
      isOnline.set(true);
      if (!active || (shown?.revision === revision && Date.now() - shown.at < maxAgeMs)) return;
      const data = await load();
      shown = { revision, at: Date.now() };
      if (active) setAnswer({ data, question });
    }
    function fail(error: ApiError): void {
      if (!active) return;
      const isPassing = error.status === 0 || error.status === 429 || error.status >= 500;
      isOnline.set(!isPassing);
      if (shown && isPassing) return;
      shown = undefined;
      setAnswer({ error, question });
    }
    async function round(): Promise<void> {
      const began = Date.now();
      if (!document.hidden || !shown) await refresh().catch(fail);
      // A slow answer is asked for less often.
      if (active) timer = window.setTimeout(round, Math.min(Math.max(everyMs, (Date.now() - began) * 2), 30_000));
    }
    void round();
    return () => {
      active = false;
      clearTimeout(timer);
    };
  }, [question]);

  const loading = answer.question !== question;
  return { data: answer.data, error: loading ? undefined : answer.error, loading };
}
