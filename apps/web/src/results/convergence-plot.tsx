import type { Step } from "../solve/messages.ts";
import { useWidth } from "./use-width.ts";

const SERIES = [
  { key: "primalInfeasibility", label: "Constraint violation", style: "primal" },
  { key: "dualInfeasibility", label: "Dual infeasibility", style: "dual" },
  { key: "barrier", label: "Barrier μ", style: "barrier" },
] as const;

const HEIGHT = 184;
const MARGIN = { top: 8, right: 12, bottom: 34, left: 42 };
/** In powers of ten. The axis is fixed, so that it holds still as the solve goes on; values beyond it lie on its edge. */
const DECADES = { least: -12, most: 6, ticks: [-12, -9, -6, -3, 0, 3, 6] };

export function ConvergencePlot({ steps }: { steps: readonly Step[] }) {
  const { ref, width } = useWidth();
  const last = steps.at(-1);
  const spacing = tickSpacing(last?.iteration ?? 0);
  const tickCount = Math.max(2, Math.ceil((last?.iteration ?? 0) / spacing));
  const ticks = Array.from({ length: tickCount + 1 }, (_, index) => index * spacing);
  const x = (iteration: number): number =>
    MARGIN.left + ((width - MARGIN.left - MARGIN.right) * iteration) / (tickCount * spacing);
  return (
    <div class="convergence" ref={ref}>
      {width > 0 && (
        <svg
          width={width}
          height={HEIGHT}
          role="img"
          aria-label={`Residuals over ${last?.iteration ?? 0} iterations`}
        >
          {DECADES.ticks.map((decade) => (
            <g key={decade} transform={`translate(0 ${y(10 ** decade)})`}>
              <line x1={MARGIN.left} x2={width - MARGIN.right} />
              <text x={MARGIN.left - 6} y="4" text-anchor="end">
                {decade === 0 ? "1" : `1e${decade}`}
              </text>
            </g>
          ))}
          {ticks.map((tick) => (
            <text key={tick} x={x(tick)} y={HEIGHT - MARGIN.bottom + 15} text-anchor="middle">
              {tick}
            </text>
          ))}
          <text x={(width + MARGIN.left - MARGIN.right) / 2} y={HEIGHT - 3} text-anchor="middle">
            Iteration
          </text>
          {SERIES.map(({ key, style }) => (
            <polyline
              key={key}
              class={style}
              points={steps
                .map((step) => `${x(step.iteration).toFixed(1)},${y(step[key]).toFixed(1)}`)
                .join(" ")}
            />
          ))}
        </svg>
      )}
      <ul class="legend">
        {SERIES.map(({ key, label, style }) => (
          <li key={key} class={style}>
            {label} <span>{last?.[key].toExponential(1)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function y(value: number): number {
  const { least, most } = DECADES;
  const decade = Number.isNaN(value) ? most : Math.min(most, Math.max(least, Math.log10(value)));
  return MARGIN.top + ((HEIGHT - MARGIN.top - MARGIN.bottom) * (most - decade)) / (most - least);
}

/** The least of 10, 20, 50, 100, … that gives at most six intervals. */
function tickSpacing(iterations: number): number {
  const power = 10 ** Math.max(1, Math.floor(Math.log10(iterations / 6)));
  return power * ([1, 2, 5].find((factor) => 6 * factor * power >= iterations) ?? 10);
}
