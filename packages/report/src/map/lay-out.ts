export interface Point {
  x: number;
  y: number;
}

const SWEEPS = 40;
const LAST_STEP = 0.05;
/** Shared among the nodes, as springs to their nearest. Up to its square root in nodes, every pair has one. */
const NEAR_SPRINGS = 200_000;
const LEAST_NEAR = 12;
const PIVOTS = 40;

/** Each spring is four numbers: the node that it moves, the node that it pulls to, its length and its weight. */
type Springs = number[];

/**
 * Places the nodes so that distances follow hop counts, by stochastic descent on the stress Σ (distance − length)²/length².
 * A node has springs to its nearest nodes, and to a few pivots that stand for all the rest, so the cost is linear.
 * The longer axis is x, and the result is the same each time.
 */
export function layOut(count: number, edges: readonly (readonly [number, number])[]): Point[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [from, to] of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  joinIslands(neighbours);
  const near = Math.max(LEAST_NEAR, Math.floor(NEAR_SPRINGS / count));
  const springs: Springs = [];
  for (let node = 0; node < count; node++)
    for (const [other, hops] of countHops(neighbours, node, near)) addSpring(springs, node, other, hops, 1);
  if (near < count) addPivotSprings(springs, neighbours, near);
  return alignWithX(relax(count, springs));
}

function addSpring(springs: Springs, node: number, other: number, hops: number, nodes: number): void {
  // Far pairs stand a little closer than their hops, which leaves more room between neighbours.
  const length = hops ** 0.85;
  if (hops > 0) springs.push(node, other, length, nodes / length ** 2);
}

/** Nearest first, until there are `most`. The start's neighbours are always among them. */
function countHops(neighbours: readonly number[][], start: number, most = Infinity): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops)
    for (const next of neighbours[node]) {
      if (distance > 0 && hops.size >= most) return hops;
      if (!hops.has(next)) hops.set(next, distance + 1);
    }
  return hops;
}

/** Ties each island to the far end of the one before, as nothing else would place it. */
function joinIslands(neighbours: number[][]): void {
  const isSeen = new Uint8Array(neighbours.length);
  let farEnd: number | undefined;
  for (const first of neighbours.keys()) {
    if (isSeen[first]) continue;
    const island = [...countHops(neighbours, first).keys()];
    for (const node of island) isSeen[node] = 1;
    if (farEnd !== undefined) {
      neighbours[first].push(farEnd);
      neighbours[farEnd].push(first);
    }
    farEnd = island[island.length - 1];
  }
}

/** Each pivot is the node farthest from those before it. */
function addPivotSprings(springs: Springs, neighbours: readonly number[][], near: number): void {
  const gaps = new Float64Array(neighbours.length).fill(Infinity);
  const nodesEach = (neighbours.length - near) / PIVOTS;
  for (let round = 0, pivot = 0; round < PIVOTS; round++) {
    let rank = 0;
    for (const [node, hops] of countHops(neighbours, pivot)) {
      if (rank++ >= near) addSpring(springs, node, pivot, hops, nodesEach);
      gaps[node] = Math.min(gaps[node], hops);
    }
    pivot = gaps.reduce((farthest, gap, node) => (gap > gaps[farthest] ? node : farthest), 0);
  }
}

function relax(count: number, listed: Springs): Point[] {
  let seed = 1;
  const random = (): number => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    return seed / 2 ** 32;
  };
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: count }, random));
  // A scattered order keeps the first nodes from folding the rest around them.
  const springs = new Float64Array(listed.length);
  let firstStep = 1;
  for (let at = 0; at < listed.length; at += 4) {
    const place = 4 * Math.floor(random() * (at / 4 + 1));
    for (let field = 0; field < 4; field++) {
      springs[at + field] = springs[place + field];
      springs[place + field] = listed[at + field];
    }
    firstStep = Math.max(firstStep, 1 / listed[at + 3]);
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const step = firstStep * (LAST_STEP / firstStep) ** (sweep / (SWEEPS - 1));
    for (let at = 0; at < springs.length; at += 4) {
      const node = springs[at];
      const across = x[springs[at + 1]] - x[node];
      const down = y[springs[at + 1]] - y[node];
      const distance = Math.sqrt(across * across + down * down) || 1;
      const pull = 0.5 * Math.min(1, step * springs[at + 3]) * (1 - springs[at + 2] / distance);
      x[node] += pull * across;
      y[node] += pull * down;
    }
  }
  return Array.from(x, (left, node) => ({ x: left, y: y[node] }));
}

function alignWithX(points: readonly Point[]): Point[] {
  const mean = (of: (point: Point) => number) =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [middleX, middleY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - middleX) * (y - middleY));
  const angle =
    Math.atan2(
      2 * covariance,
      mean(({ x, y }) => (x - middleX) ** 2 - (y - middleY) ** 2),
    ) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return points.map(({ x, y }) => ({ x: x * cosine + y * sine, y: y * cosine - x * sine }));
}
