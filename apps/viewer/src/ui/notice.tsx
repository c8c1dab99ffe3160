import { CloudOff, type LucideIcon, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { ApiError } from "../data/api.js";

/** Fills the place of content that is not there, and says what to do about it. */
export function Notice({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ComponentChildren;
}) {
  return (
    <div class="notice">
      <span class="notice-icon">
        <Icon size={22} />
      </span>
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function LoadFailure({ error }: { error: ApiError }) {
  return (
    <div role="alert">
      <Notice icon={error.status === 0 ? CloudOff : TriangleAlert} title="This could not be loaded">
        <p>{error.message}</p>
        {error.status !== 400 && <p>The page keeps trying.</p>}
      </Notice>
    </div>
  );
}

export function Loading() {
  return (
    <div class="skeleton" role="status" aria-label="Loading">
      {[0, 1, 2, 3, 4, 5].map((line) => (
        <span key={line} />
      ))}
    </div>
  );
}
