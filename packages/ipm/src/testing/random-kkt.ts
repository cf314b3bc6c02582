const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);

/** A KKT structure with layered blocks, each read by a kept row, and a source of values for it. */
export function randomKkt(seed, { isTangled = false, rowShift = 0, hasHessian = true }) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const free = range(0, 4 + below(6));
  const jacobian = [];
  const hessian = [];
  const readers = [];
  let variableCount = free.length;
  let rowCount = 0;

  const blocks = range(0, 1 + below(3)).map(() => {
    const block = { variables: [], rows: [] };
    let previous = free.filter(() => random() < 0.7);
    for (const layer of range(0, 2 + below(4))) {
      const units = range(variableCount, 4 + below(10));
      for (const unit of units) {
        const columns = layer % 2 === 0 ? previous : [pick(previous), pick(previous)];
        for (const column of columns) jacobian.push([rowCount, column, 0]);
        jacobian.push([rowCount, unit, pick([-2, -1, 1])]);
        hessian.push([unit, pick([unit, pick(units), pick(free)])]);
        block.variables.push(unit);
        block.rows.push(rowCount++);
      }
      variableCount += units.length;
      previous = units;
    }
    for (const column of previous) jacobian.push([rowCount, column, 0]);
    jacobian.push([rowCount, variableCount++, 1]);
    readers.push(rowCount++);
    return block;
  });
  const hidden = blocks.flatMap((block) => block.variables);
  for (const variable of free) hessian.push([variable, pick(free)]);
  jacobian.push([pick(readers), pick(hidden), 0], [pick(readers), pick(free), 0]);
  const fixed = isTangled ? blocks[0].variables[0] : -1;
  for (const _ of range(0, isTangled ? 3 : 0)) {
    jacobian.push([pick(pick(blocks).rows), pick(hidden), 0]);
    hessian.push([pick(hidden), pick(hidden)]);
  }
  if (isTangled) jacobian.push([0, variableCount++, 1]);

  const entries = jacobian.filter(([, column]) => column !== fixed);
  const patternOf = (list) => ({
    rows: Int32Array.from(list, ([row]) => row),
    columns: Int32Array.from(list, ([, column]) => column),
  });
  const structure = {
    variableCount,
    rowCount,
    jacobian: patternOf(entries),
    hessian: patternOf(hasHessian ? hessian : []),
  };
  const numbers = (length, offset) => Float64Array.from({ length }, () => random() + offset);
  const nextMatrix = () => ({
    jacobian: Float64Array.from(entries, ([, , value]) => value || random() - 0.5),
    hessian: numbers(structure.hessian.rows.length, -0.8),
    primalDiagonal: numbers(variableCount, 0.01),
    dualDiagonal: new Float64Array(rowCount).fill(rowShift),
  });
  return { structure, blocks, nextMatrix, nextVector: () => numbers(variableCount + rowCount, -0.5) };
}

/** The largest entry of K·solution − rightHandSide, relative to the solution's. */
export function residualOf({ variableCount, hessian, jacobian }, matrix, solution, rightHandSide) {
  const diagonal = [...matrix.primalDiagonal, ...matrix.dualDiagonal.map((value) => -value)];
  const residual = diagonal.map((value, at) => value * solution[at] - rightHandSide[at]);
  const addEntry = (row, column, value) => {
    residual[row] += value * solution[column];
    if (row !== column) residual[column] += value * solution[row];
  };
  for (const [at, value] of matrix.hessian.entries()) addEntry(hessian.rows[at], hessian.columns[at], value);
  for (const [at, value] of matrix.jacobian.entries()) {
    addEntry(variableCount + jacobian.rows[at], jacobian.columns[at], value);
  }
  return Math.max(...residual.map(Math.abs)) / Math.max(...solution.map(Math.abs));
}
