import type { Governor, Machine } from "./dynamic-models.ts";

// An invented island, about 70 by 40 km. Every name and number here is made up.

export interface Place {
  readonly name: string;
  /** Kilometres east and north. */
  readonly at: readonly [number, number];
  /** Typical demand in MW, drawn at 69 kV. */
  readonly demand: number;
  /** Whether it also has a 138 kV bus, behind two transformers. */
  readonly hub?: boolean;
}

export const PLACES: readonly Place[] = [
  { name: "Port Averly", at: [34, 4], demand: 52, hub: true },
  { name: "Cinder Point", at: [5, 12], demand: 9, hub: true },
  { name: "Tolmouth", at: [56, 8], demand: 33, hub: true },
  { name: "Marlin Head", at: [66, 26], demand: 14, hub: true },
  { name: "Northwick", at: [42, 37], demand: 27, hub: true },
  { name: "Fernhollow", at: [16, 31], demand: 16, hub: true },
  { name: "Highmere", at: [33, 20], demand: 18, hub: true },
  { name: "Old Quay", at: [29, 2], demand: 34 },
  { name: "Averly Hill", at: [36, 9], demand: 31 },
  { name: "Airfield", at: [42, 4], demand: 22 },
  { name: "Saltpans", at: [20, 5], demand: 15 },
  { name: "Tern Bay", at: [11, 6], demand: 11 },
  { name: "Canefield", at: [49, 12], demand: 17 },
  { name: "Coral Sands", at: [63, 12], demand: 21 },
  { name: "Gannet Cove", at: [68, 19], demand: 10 },
  { name: "Windle Gap", at: [58, 30], demand: 5 },
  { name: "Limekiln", at: [50, 35], demand: 12 },
  { name: "Pearl Strand", at: [33, 39], demand: 16 },
  { name: "Otter Falls", at: [24, 33], demand: 6 },
  { name: "Westhaven", at: [7, 24], demand: 14 },
  { name: "Guava Flat", at: [22, 16], demand: 10 },
  { name: "Millbrook", at: [42, 22], demand: 13 },
  { name: "Kestrel Pass", at: [28, 26], demand: 7 },
];

/** The 138 kV ring and its spokes. A pair listed twice is a double circuit. */
export const BACKBONE: readonly (readonly [string, string])[] = [
  ["Cinder Point", "Port Averly"],
  ["Cinder Point", "Port Averly"],
  ["Port Averly", "Tolmouth"],
  ["Tolmouth", "Marlin Head"],
  ["Marlin Head", "Northwick"],
  ["Northwick", "Fernhollow"],
  ["Fernhollow", "Cinder Point"],
  ["Highmere", "Port Averly"],
  ["Highmere", "Northwick"],
];

export interface Technology {
  /** H in seconds. */
  readonly inertia: number;
  /** Absent for a unit behind a converter. */
  readonly machine?: Machine;
  readonly governor?: Governor;
  /** The least output, as a share of capacity. */
  readonly turndown: number;
  /** Marginal cost in $/MWh at no load and at capacity. */
  readonly marginalCost: readonly [number, number];
}

const governor = (droop: number, valveTime: number, leadTime: number, lagTime: number) => ({
  droop,
  valveTime,
  leadTime,
  lagTime,
});

const machine = (rotor: Machine["rotor"], exciter: Machine["exciter"]) => ({ rotor, exciter });

export const TECHNOLOGIES = {
  coal: {
    machine: machine("round", "static"),
    inertia: 5,
    governor: governor(0.05, 0.3, 2.1, 7),
    turndown: 0.3,
    marginalCost: [48, 62],
  },
  oil: {
    machine: machine("round", "rotating"),
    inertia: 4.5,
    governor: governor(0.05, 0.25, 1.8, 5.5),
    turndown: 0.25,
    marginalCost: [88, 122],
  },
  turbine: {
    machine: machine("round", "static"),
    inertia: 6,
    governor: governor(0.04, 0.2, 0, 0.6),
    turndown: 0.2,
    marginalCost: [112, 158],
  },
  diesel: {
    machine: machine("salient", "simple"),
    inertia: 1.8,
    governor: governor(0.04, 0.1, 0, 0.4),
    turndown: 0.25,
    marginalCost: [104, 136],
  },
  hydro: { machine: machine("salient", "simple"), inertia: 3.2, turndown: 0.1, marginalCost: [6, 10] },
  biomass: { machine: machine("round", "rotating"), inertia: 3.5, turndown: 0.4, marginalCost: [40, 58] },
  wind: { inertia: 0, turndown: 0, marginalCost: [1, 3] },
  solar: { inertia: 0, turndown: 0, marginalCost: [1, 2] },
} satisfies Record<string, Technology>;

/** Place, technology and each unit's capacity in MW. The first unit, the largest and a cheap one, is the outage. */
export const PLANTS: readonly (readonly [string, keyof typeof TECHNOLOGIES, readonly number[]])[] = [
  ["Cinder Point", "coal", [75]],
  ["Cinder Point", "oil", [60, 60]],
  ["Port Averly", "oil", [55, 55]],
  ["Tolmouth", "turbine", [45, 45]],
  ["Northwick", "turbine", [40]],
  ["Northwick", "diesel", [18, 18]],
  ["Marlin Head", "diesel", [18, 18]],
  ["Canefield", "biomass", [20]],
  ["Otter Falls", "hydro", [14]],
  ["Windle Gap", "wind", [28]],
  ["Saltpans", "solar", [20]],
];
