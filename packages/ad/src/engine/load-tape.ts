import type { Tape } from "../graph/record-tape.ts";
import { Engine } from "./engine.ts";
import type { Address } from "./engine-exports.ts";

// Enough memory for all that is planned from a typical sparse model.
const BASE_BYTES = 2 ** 20;
const BYTES_PER_NODE = 200;
const BYTES_PER_QUANTITY = 100;
const BYTES_PER_DENSE_ENTRY = 128;

/** Analyzes a tape in a new engine. Returns the engine, and its record of each of the tape's calls. */
export function loadTape(
  tape: Tape,
  variableCount: number,
  parameterCount: number,
): { engine: Engine; calls: Address[] } {
  const { length, constants, roots } = tape;
  const denseEntries = tape.calls.reduce(
    (total, { operator }) => total + operator.inputCount * (operator.inputCount + operator.outputCount),
    0,
  );
  const engine = new Engine(
    BASE_BYTES +
      BYTES_PER_NODE * length +
      BYTES_PER_QUANTITY * (variableCount + parameterCount + roots.length) +
      BYTES_PER_DENSE_ENTRY * denseEntries,
  );
  const byNode = [tape.code, tape.first, tape.second, tape.uses].map((array) =>
    engine.storeIntegers(array.subarray(0, length)),
  );
  // The fields of Tape in assembly/graph/tape.ts.
  const fields = [
    length,
    ...byNode,
    engine.storeReals(constants),
    constants.length,
    engine.storeIntegers(roots),
    roots.length,
  ];
  engine.exports.setTape(engine.storeIntegers(fields));
  const calls = tape.calls.map(({ operator, inputs }) =>
    engine.exports.addCall(
      engine.storeIntegers(inputs),
      inputs.length,
      operator.outputCount,
      !!operator.linear,
    ),
  );
  engine.exports.analyze(variableCount, parameterCount);
  return { engine, calls };
}
