import type { Request } from "express";
import { UserError } from "../../../common/errors";
import { AwsError } from "../../aws/errors";
import { type Reading, type Shape, WrongTypeError } from "../../aws/shapes";

/** A control request's JSON body, checked against a shape. */
export function bodyOf<Body>(request: Request, shape: Shape<Body>): Body {
  const reading: Reading = { textual: false, violations: [] };
  try {
    const body = shape.read(request.body ?? {}, "", reading);
    const [violation] = reading.violations;
    if (!violation) return body;
    throw new UserError(
      violation.value === null
        ? `The body needs "${violation.path}".`
        : violation.rule.replace("Member", `"${violation.path}"`),
    );
  } catch (error) {
    throw error instanceof WrongTypeError ? new UserError(error.message) : error;
  }
}

export function parameterOf(request: Request, name: string): string | undefined {
  const value = request.query[name];
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function requiredParameter(request: Request, name: string): string {
  const value = parameterOf(request, name);
  if (value === undefined) throw new UserError(`The query needs one "${name}".`);
  return value;
}

export function notFound(message: string): AwsError {
  return new AwsError("NotFound", message, 404);
}
