import { printable } from "@tracenote/redact";
import type { ErrorDetail } from "@tracenote/schema";
import type { ComponentChildren } from "preact";
import { CopyButton } from "./fields.js";

const MAX_SHOWN = 50_000;

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="section" aria-label={title}>
      <header>
        <h3>{title}</h3>
        {aside}
      </header>
      {children}
    </section>
  );
}

/** Names and values; a pair with no value is left out. */
export function Facts({ facts }: { facts: [name: string, value: ComponentChildren][] }) {
  const known = facts.filter(([, value]) => value !== undefined && value !== "");
  return (
    <dl class="facts">
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Recorded text, as text. JSON is laid out to be read. */
export function Preview({ title, text, isProse }: { title: string; text: string | undefined; isProse?: boolean }) {
  if (!text) return null;
  const json = indentJson(text);
  const shown = printable(json ?? text);
  return (
    <Section title={title} aside={<CopyButton text={shown} label={`Copy ${title.toLowerCase()}`} />}>
      <pre class={isProse && !json ? "preview is-prose" : "preview"}>
        {shown.length > MAX_SHOWN ? `${shown.slice(0, MAX_SHOWN)}…` : shown}
      </pre>
    </Section>
  );
}

function indentJson(text: string): string | undefined {
  try {
    // Parsing would round a long number.
    return /^[[{]/.test(text) && !/\d{16}/.test(text) ? JSON.stringify(JSON.parse(text), null, 2) : undefined;
  } catch {
    return undefined;
  }
}

export function ErrorBox({ error, isDenial }: { error: ErrorDetail; isDenial?: boolean }) {
  return (
    <div class={`error-box tone-${isDenial ? "warn" : "bad"}`}>
      <b>{error.error_type}</b>
      <pre>{printable(error.message)}</pre>
      {error.stack_trace && (
        <details>
          <summary>Stack trace</summary>
          <pre>{printable(error.stack_trace)}</pre>
        </details>
      )}
    </div>
  );
}

/** The fields of a record that the page has no place of its own for. */
export function OtherFields({ of, known }: { of: object; known: readonly string[] }) {
  const others = Object.entries(of).filter(([name]) => !known.includes(name));
  return (
    <Preview
      title="Other fields"
      text={others.length > 0 ? JSON.stringify(Object.fromEntries(others), null, 2) : undefined}
    />
  );
}
