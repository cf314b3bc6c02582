import type { Plugin } from "rolldown";
import { Visitor } from "rolldown/utils";

const GETTER =
  /^Object\.defineProperty\(exports, ["']([\w$]+)["'], \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/gm;

/** Chunks export through getters, which cost a call at each use. A name that is never assigned to needs none. */
export function plainExports(): Plugin {
  return {
    name: "plain-exports",
    renderChunk(code) {
      const assigned = new Set<string>();
      const note = (target: { type: string; start: number; end: number }): void => {
        if (target.type === "MemberExpression") return;
        for (const name of code.slice(target.start, target.end).split(/[^\w$]+/)) assigned.add(name);
      };
      new Visitor({
        AssignmentExpression: ({ left }) => note(left),
        UpdateExpression: ({ argument }) => note(argument),
      }).visit(this.parse(code));
      return code.replace(GETTER, (getter, key, name) =>
        assigned.has(name) ? getter : `exports.${key} = ${name};`,
      );
    },
  };
}
