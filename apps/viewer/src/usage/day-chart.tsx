import type { UsageSummary } from "@tracenote/insights";
import { useState } from "preact/hooks";
import type { Measure } from "./measures.js";

export interface Series {
  label: string;
  days: Map<string, UsageSummary>;
}

const shortDay = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", timeZone: "UTC" });
const formatDay = (day = "") => shortDay.format(new Date(day));

/** One measure, day by day. The pointer or the arrow keys choose a day to read. */
export function DayChart({ measure, days, series }: { measure: Measure; days: string[]; series: Series[] }) {
  const [chosen, setChosen] = useState<number>();
  const lines = series.map((one) => days.map((day) => one.days.get(day)).map((usage) => usage && measure.read(usage)));
  const valuesOn = (day: number) => lines.map((values) => values[day] ?? 0);
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const highest = Math.max(
    ...days.map((_, day) => (measure.shape === "bars" ? sum(valuesOn(day)) : Math.max(0, ...valuesOn(day)))),
  );
  const top = roundUp(highest);
  const height = (value: number) => (value / top) * 100;
  const middle = (day: number) => `${((day + 0.5) / days.length) * 100}%`;

  function onPointerMove(event: PointerEvent): void {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    setChosen(Math.max(0, Math.min(days.length - 1, Math.floor(((event.clientX - left) / width) * days.length))));
  }
  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move) setChosen(((chosen ?? days.length - 1) + move + days.length) % days.length);
  }
  const labelled = days.flatMap((_, day) => ((days.length - 1 - day) % Math.ceil(days.length / 7) === 0 ? [day] : []));

  return (
    <section class="card chart" aria-label={measure.title}>
      <h2>{measure.title}</h2>
      {highest === 0 ? (
        <p class="chart-empty">Nothing to show in this period.</p>
      ) : (
        <div
          class="plot"
          role="slider"
          aria-label={`${measure.title} by day`}
          aria-valuemin={0}
          aria-valuemax={days.length - 1}
          aria-valuenow={chosen ?? days.length - 1}
          aria-valuetext={formatDay(days.at(chosen ?? -1))}
          tabIndex={0}
          onPointerMove={onPointerMove}
          onPointerLeave={() => setChosen(undefined)}
          onFocus={() => setChosen(chosen ?? days.length - 1)}
          onBlur={() => setChosen(undefined)}
          onKeyDown={onKeyDown}
        >
          <svg aria-hidden="true">
            {chosen !== undefined && (
              <rect
                class="chosen-day"
                x={`${(chosen / days.length) * 100}%`}
                width={`${100 / days.length}%`}
                height="100%"
              />
            )}
            {[0, 0.5, 1].map((share) => (
              <g key={share} class="axis">
                <line x2="100%" y1={`${100 - share * 100}%`} y2={`${100 - share * 100}%`} />
                <text x="-8" y={`${100 - share * 100}%`} dy="4" text-anchor="end">
                  {share === 0 ? "0" : measure.format(top * share).replace(/\.00$/, "")}
                </text>
              </g>
            ))}
            {labelled.map((day) => (
              <text key={day} class="axis" x={middle(day)} y="100%" dy="18" text-anchor="middle">
                {formatDay(days[day])}
              </text>
            ))}
            {lines.map((values, i) => (
              <g key={i} class={`marks series-${i}`}>
                {values.map((value, day) => {
                  if (!value) return null;
                  if (measure.shape === "bars") {
                    const y = 100 - height(sum(valuesOn(day).slice(0, i + 1)));
                    const x = ((day + 0.14) / days.length) * 100;
                    return (
                      <rect
                        key={day}
                        x={`${x}%`}
                        y={`${y}%`}
                        width={`${72 / days.length}%`}
                        height={`${height(value)}%`}
                      />
                    );
                  }
                  const before = values[day - 1];
                  return (
                    <g key={day}>
                      {!!before && (
                        <line
                          x1={middle(day - 1)}
                          y1={`${100 - height(before)}%`}
                          x2={middle(day)}
                          y2={`${100 - height(value)}%`}
                        />
                      )}
                      <circle cx={middle(day)} cy={`${100 - height(value)}%`} r={day === chosen ? 3.5 : 1.8} />
                    </g>
                  );
                })}
              </g>
            ))}
          </svg>
          {chosen !== undefined && (
            <div
              class={chosen > days.length / 2 ? "tooltip is-left" : "tooltip"}
              style={{ left: middle(chosen) }}
              role="status"
            >
              <b>{formatDay(days[chosen])}</b>
              {series.map(({ label }, i) => {
                const value = lines[i]?.[chosen];
                return (
                  value !== undefined && (
                    <div key={i}>
                      <span class={`swatch series-${i}`} />
                      <span class="clip">{label}</span>
                      <span class="push">{measure.format(value)}</span>
                    </div>
                  )
                );
              })}
            </div>
          )}
        </div>
      )}
    </section>
  );
}

/** The next figure up whose half is round too. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value || 1));
  const factors = unit === 1 ? [2, 4, 6, 8, 10] : [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10];
  return unit * (factors.find((factor) => unit * factor >= value) ?? 10);
}
