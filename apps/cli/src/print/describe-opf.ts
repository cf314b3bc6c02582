import type { BindingLimit, BusResult, Grid, UnitDispatch } from "@nadir/power";
import { describeBinding, describeDispatch, describeGrid, verdictRows } from "./describe-grid.ts";
import { describeSize, describeTime, type SolveSummary } from "./describe-solve.ts";
import { columns, fixed, section, table } from "./format.ts";

interface OpfSetting {
  readonly caseName: string;
  readonly grid: Grid;
  readonly equations: string;
  readonly solved: boolean;
}

interface OpfReport extends SolveSummary {
  readonly dispatch: readonly UnitDispatch[];
  readonly buses: readonly BusResult[];
  readonly binding: readonly BindingLimit[];
}

const LISTED_UNITS = 15;
const BUS_QUANTITIES = [
  { title: "Price, $/MWh", field: "price", decimals: 2 },
  { title: "Voltage, pu", field: "vm", decimals: 4 },
  { title: "Angle, degrees", field: "va", decimals: 2 },
] as const;

export function describeOpf({ caseName, grid, equations, solved }: OpfSetting, report: OpfReport): string {
  const setting = [
    ["Grid", describeGrid(caseName, grid)],
    ["Form", equations],
    ["Model", describeSize(report)],
  ];
  return [
    section("Optimal power flow", columns(setting, "ll")),
    describeDispatch(report.dispatch, solved, LISTED_UNITS),
    solved && describeBuses(report.buses),
    solved && describeBinding(report.binding),
    describeTime(report),
    section("Result", columns(verdictRows(report, solved), "ll")),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function describeBuses(buses: readonly BusResult[]): string {
  const rows = BUS_QUANTITIES.map(({ title, field, decimals }) => {
    const sorted = buses.toSorted((left, right) => left[field] - right[field]);
    const [lowest, median, highest] = [0, sorted.length >> 1, sorted.length - 1].map((rank) => sorted[rank]);
    const value = (bus: BusResult): string => fixed(bus[field], decimals);
    return [
      title,
      value(lowest),
      `at bus ${lowest.bus}`,
      value(median),
      value(highest),
      `at bus ${highest.bus}`,
    ];
  });
  return section("Buses", table(["", "Lowest", "", "Median", "Highest", ""], rows, "lrlrrl"));
}
