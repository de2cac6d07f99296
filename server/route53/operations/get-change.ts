import { query } from "../../aws/operation";
import { required, structure } from "../../aws/shapes";
import { Changes, changeArn } from "../changes";
import { resourceId } from "../inputs";

export const getChange = query({
  name: "GetChange",
  http: { method: "GET", path: "/change/{Id}" },
  input: structure({ Id: required(resourceId) }),
  resource: ({ Id }) => changeArn(Id),
  run: ({ Id }, { world, account }) => ({ ChangeInfo: world.use(Changes).describe(account, Id) }),
});
