/** MATPOWER's names for the columns of its tables, in the tables' order. */
export const COLUMNS = {
  bus: names("BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
  gen: names(`GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX
    RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF MU_PMAX MU_PMIN MU_QMAX MU_QMIN`),
  branch: names(`F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX
    PF QF PT QT MU_SF MU_ST MU_ANGMIN MU_ANGMAX`),
  dcline: names("F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1"),
  cost: names("MODEL STARTUP SHUTDOWN NCOST COST"),
};

export type Constants = readonly (readonly [name: string, value: number])[];

/** What each of MATPOWER's index functions returns, in its order, which is not always the table's. */
export const INDEX_FUNCTIONS: ReadonlyMap<string, Constants> = new Map([
  ["idx_bus", [...numbered(names("PQ PV REF NONE")), ...numbered(COLUMNS.bus)]],
  ["idx_gen", moved(numbered(COLUMNS.gen), { from: 21, to: 25, before: 10 })],
  ["idx_brch", moved(numbered(COLUMNS.branch), { from: 13, to: 19, before: 11 })],
  ["idx_cost", [...numbered(names("PW_LINEAR POLYNOMIAL")), ...numbered(COLUMNS.cost)]],
]);

function names(list: string): readonly string[] {
  return list.split(/\s+/);
}

function numbered(list: readonly string[]): Constants {
  return list.map((name, index) => [name, index + 1]);
}

function moved(list: Constants, { from, to, before }: Record<"from" | "to" | "before", number>): Constants {
  return [...list.slice(0, before), ...list.slice(from, to), ...list.slice(before, from), ...list.slice(to)];
}
