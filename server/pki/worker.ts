// Runs in a thread of its own: loading the X.509 code alone would hold up every request for a fifth of a second.
import "reflect-metadata";
import { parentPort } from "node:worker_threads";
import { messageOf } from "../../common/errors";
import { readCertificate, readRequest } from "./x509/read";
import { signCertificate, signRequest } from "./x509/write";

const tasks = { readCertificate, readRequest, signCertificate, signRequest };

export type Tasks = typeof tasks;

export interface TaskMessage {
  readonly id: number;
  readonly task: keyof Tasks;
  readonly args: unknown[];
}

export interface ResultMessage {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

parentPort?.on("message", async ({ id, task, args }: TaskMessage) => {
  try {
    const result = await (tasks[task] as (...args: unknown[]) => unknown)(...args);
    parentPort?.postMessage({ id, result } satisfies ResultMessage);
  } catch (error) {
    parentPort?.postMessage({ id, error: messageOf(error) } satisfies ResultMessage);
  }
});
