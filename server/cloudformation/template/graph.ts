/** For each name, the names that it needs. */
export type Graph = ReadonlyMap<string, readonly string[]>;

export function reversed(graph: Graph): Map<string, string[]> {
  const users = new Map([...graph.keys()].map((name) => [name, [] as string[]]));
  for (const [name, needs] of graph) for (const need of needs) users.get(need)?.push(name);
  return users;
}

/** The names, each after all that it needs. Those in a cycle, or that need one, are left out. */
export function dependencyOrder(graph: Graph): string[] {
  const users = reversed(graph);
  const unmet = new Map([...graph].map(([name, needs]) => [name, needs.filter((need) => graph.has(need)).length]));
  const order = [...graph.keys()].filter((name) => unmet.get(name) === 0);
  for (const name of order) {
    for (const user of users.get(name) ?? []) {
      const left = (unmet.get(user) ?? 0) - 1;
      unmet.set(user, left);
      if (left === 0) order.push(user);
    }
  }
  return order;
}

/** The names that lie in a cycle, or between two. */
export function cyclic(graph: Graph): string[] {
  const clear = new Set([...dependencyOrder(graph), ...dependencyOrder(reversed(graph))]);
  return [...graph.keys()].filter((name) => !clear.has(name));
}
