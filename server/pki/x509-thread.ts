import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { ResultMessage, TaskMessage, Tasks } from "./worker";

/** The worker holds no state, so the backends of one process share it. It never keeps the process alive when idle. */
let worker: Worker | undefined;
let lastId = 0;
const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();

/** Runs an X.509 task off the event loop. */
export function x509Task<Task extends keyof Tasks>(
  task: Task,
  ...args: Parameters<Tasks[Task]>
): Promise<Awaited<ReturnType<Tasks[Task]>>> {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    waiting.set(id, { resolve: resolve as (result: unknown) => void, reject });
    const thread = startX509Thread();
    thread.ref();
    thread.postMessage({ id, task, args } satisfies TaskMessage);
  });
}

/** Call it ahead of a task, to let the thread load while a key is being made. */
export function startX509Thread(): Worker {
  if (worker) return worker;
  const thread = new Worker(join(__dirname, "pki-worker.js"), { execArgv: [] });
  thread.on("message", ({ id, result, error }: ResultMessage) => {
    if (error === undefined) waiting.get(id)?.resolve(result);
    else waiting.get(id)?.reject(new Error(error));
    waiting.delete(id);
    if (waiting.size === 0) thread.unref();
  });
  thread.on("error", (error: Error) => {
    worker = undefined;
    for (const { reject } of waiting.values()) reject(error);
    waiting.clear();
  });
  thread.unref();
  worker = thread;
  return thread;
}
