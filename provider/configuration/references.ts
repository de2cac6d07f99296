// Finds what expressions read from aws_* objects. It works on their text, which serves both syntaxes. A match inside a
// string or a comment does no harm: it only makes one more attribute known.

export interface References {
  /** By type, `data.` included: each path of attribute names that is read, without its indexes. */
  readonly paths: Map<string, string[][]>;
  /** Paths read from something else, such as the variable of a `for`, which may hold an object that was passed whole. */
  readonly loosePaths: string[][];
}

const START = /((?<![\w.-])[A-Za-z_][\w-]*|\))(?=[.[])/g;
const STEP = /\.([\w-]+|\*)/y;

/** How many steps lead from each root to a value that could be an object. */
const STEPS_TO_VALUE: Record<string, number> = { var: 1, local: 1, each: 1, module: 2, data: 2 };

export function collectReferences(source: string, { paths, loosePaths }: References): void {
  for (const { 0: root, index } of source.matchAll(START)) {
    const steps = stepsFrom(source, index + root.length);
    const [type, path] = root === "data" ? [`data.${steps[0]}`, steps.slice(2)] : [root, steps.slice(1)];
    if (/^(data\.)?aws_/.test(type)) {
      const known = paths.get(type) ?? [];
      known.push(path);
      paths.set(type, known);
    } else {
      const loose = steps.slice(Object.hasOwn(STEPS_TO_VALUE, root) ? STEPS_TO_VALUE[root] : 0);
      if (loose.length > 0) loosePaths.push(loose);
    }
  }
}

function stepsFrom(source: string, start: number): string[] {
  const steps: string[] = [];
  for (let at = start; ; ) {
    if (source[at] === "[") {
      at = afterBrackets(source, at);
      continue;
    }
    STEP.lastIndex = at;
    const step = STEP.exec(source)?.[1];
    if (step === undefined) return steps;
    if (/^[A-Za-z_]/.test(step)) steps.push(step);
    at = STEP.lastIndex;
  }
}

function afterBrackets(source: string, start: number): number {
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    if (source[at] === "[") depth++;
    if (source[at] === "]" && --depth === 0) return at + 1;
  }
  return source.length;
}
