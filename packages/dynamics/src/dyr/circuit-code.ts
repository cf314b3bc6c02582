const RADIX = 256;
/** Six characters fit a double exactly; PSS/E allows two. */
const IDENTIFIER = /^[ -~]{1,6}$/;

/** Parameters are numbers, so a circuit's identifier is one too: itself if it is a count, or else its characters, negated. */
export function encodeCircuit(id: string): number | undefined {
  if (!IDENTIFIER.test(id)) return undefined;
  if (/^(?:0|[1-9]\d*)$/.test(id)) return Number(id);
  return -[...id].reduce((code, character) => code * RADIX + character.charCodeAt(0), 0);
}

export function decodeCircuit(code: number): string {
  if (code >= 0) return String(code);
  let id = "";
  for (let rest = -code; rest > 0; rest = Math.floor(rest / RADIX))
    id = String.fromCharCode(rest % RADIX) + id;
  return id;
}
