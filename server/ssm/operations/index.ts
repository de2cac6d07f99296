// Every operation, each in a file of its name.
export { deleteParameter } from "./delete-parameter";
export { getParameter } from "./get-parameter";
export { putParameter } from "./put-parameter";
