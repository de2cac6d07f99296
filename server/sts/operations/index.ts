// Every operation, each in a file of its name.
export { assumeRole } from "./assume-role";
export { getCallerIdentity } from "./get-caller-identity";
