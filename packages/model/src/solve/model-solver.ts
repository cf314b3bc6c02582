import { type SolveOptions as ProgramOptions, schurKktSystem, type TriangularBlock } from "@nadir/ipm";
import { chooseSearch, choosesBundle, type Method } from "../methods/choose-search.ts";
import { noVisits } from "../methods/few-visits/operator-proxy.ts";
import type { MultistartOptions } from "../methods/multistart/from-many-starts.ts";
import { tightenTogether } from "../methods/tightening/tighten-together.ts";
import type { Definition } from "../model/definition.ts";
import type { Relaxation } from "../model/relaxation.ts";
import { checkNumbers, parameterValues, type Structure } from "../model/structure.ts";
import { VariableBlocks } from "../model/variable-blocks.ts";
import { Result } from "../result/result.ts";
import { type Compilation, compileStructure, hessianOf, shapeOf, toProgram } from "./compilation.ts";
import { applyWarmStart, type WarmStart } from "./warm-start.ts";

/** The solver's options, and those that only a model can have. */
export interface SolveOptions
  extends Omit<ProgramOptions, "warmStart" | "objectiveScale">,
    MultistartOptions {
  /** Multiplies the objective while solving. "measured" goes by its spread near the start, and is the default with relaxed kinks. */
  readonly objectiveScale?: number | "measured" | undefined;
  /** An earlier result, whose point and duals replace the starts; or duals alone. */
  readonly warmStart?: WarmStart | undefined;
  /** "few-visits" solves against local models of the operators. The default, "auto", does so if they are costly, and takes "bundle" for wide ReLU networks. */
  readonly method?: Method | undefined;
}

/** The solver minimizes the negated objective; the log shows the user's own. */
function withNegatedLog(options: ProgramOptions): ProgramOptions {
  const { onIteration } = options;
  if (!onIteration) return options;
  return {
    ...options,
    onIteration: (iteration) => onIteration({ ...iteration, objective: -iteration.objective }),
  };
}

/** Solves one model again and again, compiling it only when its structure has changed. */
export class ModelSolver {
  /** What to eliminate from the Newton systems. */
  readonly blocks: TriangularBlock[] = [];
  readonly variableBlocks = new VariableBlocks();
  readonly relaxations: Relaxation[] = [];
  readonly definitions: Definition[] = [];
  readonly #structure: Structure;
  /** A relaxation's `centring` holds state, so solves that tighten one run one after another. */
  #lastTightening: Promise<unknown> = Promise.resolve();
  #idle: Compilation | undefined;

  constructor(structure: Structure) {
    this.#structure = structure;
  }

  async solve(options: SolveOptions): Promise<Result> {
    const began = performance.now();
    const structure = this.#structure;
    const { sense } = structure;
    checkNumbers(structure);
    const takesBundle = choosesBundle(
      structure.allConstraints.length,
      this.definitions,
      this.relaxations,
      options,
    );
    const unprepared = this.relaxations.filter(({ isWide }) => takesBundle && isWide);
    const relaxed = this.relaxations.filter(
      (relaxation) => unprepared.includes(relaxation) || relaxation.prepare(),
    );
    const compilation = this.#takeCompilation();
    const parameters = parameterValues(structure);
    compilation.parameters.set(parameters);
    const program = {
      ...toProgram(structure, compilation),
      variableBlocks: this.variableBlocks.list(structure.allVariables.length),
      ...(!takesBundle && hessianOf(compilation, options)),
    };
    const prepareFallback = () => {
      for (const relaxation of unprepared) relaxation.prepare();
      return hessianOf(compilation, options);
    };
    const warm = options.warmStart && applyWarmStart(options.warmStart, program, sense);
    const kktSystem =
      options.kktSystem ?? (this.blocks.length > 0 ? schurKktSystem([...this.blocks]) : undefined);
    const { objectiveScale } = options;
    const settings = {
      ...options,
      kktSystem,
      warmStart: warm?.multipliers,
      objectiveScale: objectiveScale === "measured" ? undefined : objectiveScale,
    };
    const buildSeconds = (performance.now() - began) / 1000;

    const started = warm ? { ...program, start: warm.start } : program;
    const logged = sense === "maximize" ? withNegatedLog(settings) : settings;
    Object.assign(compilation.visits, noVisits());
    const tightening =
      relaxed.length > 0 ? tightenTogether(relaxed, structure, compilation.parameters) : undefined;
    const search = chooseSearch(
      {
        program,
        definitions: [...this.definitions],
        parameters: compilation.parameters,
        proxies: compilation.proxies,
        tightening,
        prepareFallback: takesBundle ? prepareFallback : undefined,
      },
      options,
    );
    const run = () => search(started, logged);
    const running = tightening ? this.#lastTightening.then(run, run) : run();
    if (tightening) this.#lastTightening = running;
    const solution = await running;
    for (const { looseness } of relaxed) parameters[looseness.index] = solution.looseness ?? 0;
    const visits = { ...compilation.visits };
    this.#idle = compilation;
    return new Result({ structure, sense, program, solution, parameters, buildSeconds, visits });
  }

  /** A compilation has scratch space, so a solve holds it alone; one that overlaps compiles its own. */
  #takeCompilation(): Compilation {
    const idle = this.#idle;
    this.#idle = undefined;
    const isCurrent =
      idle?.objective === this.#structure.objective && idle.shape === shapeOf(this.#structure);
    return isCurrent ? idle : compileStructure(this.#structure);
  }
}
