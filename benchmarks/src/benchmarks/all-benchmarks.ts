import type { Benchmark } from "../harness/benchmark.ts";
import { hawaiiGrayBox } from "./hawaii-gray-box.ts";
import { hawaiiWarm } from "./hawaii-warm.ts";
import { kernels } from "./kernels.ts";
import { ldl } from "./ldl/ldl.ts";
import { loadNetwork } from "./load-network/load-network.ts";
import { nMinusOne } from "./n-1/n-1.ts";
import { convMinimize } from "./networks/conv-minimize.ts";
import { lstmControl } from "./networks/lstm-control.ts";
import { mnistAdversarial } from "./networks/mnist-adversarial.ts";
import { predictorMinima } from "./networks/predictor-minima.ts";
import { nlSuite } from "./nl-suite.ts";
import { opfForms } from "./opf-forms.ts";
import { pglib } from "./pglib.ts";
import { powerFlow } from "./power-flow.ts";
import { publicPairs } from "./public-pairs.ts";
import { scalable } from "./scalable/scalable.ts";
import { simulation } from "./simulation.ts";
import { startUp } from "./start-up.ts";
import { fullSpace } from "./surrogates/full-space.ts";
import { largeGrayBox } from "./surrogates/large-gray-box.ts";
import { reducedSpace } from "./surrogates/reduced-space.ts";

export const ALL_BENCHMARKS: readonly Benchmark[] = [
  nlSuite,
  pglib,
  scalable,
  startUp,
  opfForms,
  powerFlow,
  nMinusOne,
  publicPairs,
  hawaiiWarm,
  hawaiiGrayBox,
  fullSpace,
  reducedSpace,
  largeGrayBox,
  loadNetwork,
  convMinimize,
  mnistAdversarial,
  lstmControl,
  predictorMinima,
  simulation,
  ldl,
  kernels,
];
