import { query } from "../../aws/operation";
import { structure } from "../../aws/shapes";
import { templateSource } from "../inputs";
import { soundTemplate } from "../revisions";
import { givenTemplate } from "../template-source";
import { templateOutline } from "../views";

export const validateTemplate = query({
  name: "ValidateTemplate",
  input: structure({ ...templateSource }),
  run: (input, { world }) => templateOutline(soundTemplate(givenTemplate(world, input))),
});
