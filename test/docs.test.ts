import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { referencePage } from "../scripts/reference";
import { CLI, describeWith, findTerraform, ROOT, run, succeed, temporaryFolder } from "./support/tools";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const readme = read("README.md");
const blocks = (language) =>
  [...readme.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "gm"))].map(([, text]) => text);

test("docs/reference.md is what `npm run reference` writes", async () => {
  const page = `${await referencePage()}\n`;
  if (process.env.WRITE_REFERENCE) writeFileSync(join(ROOT, "docs", "reference.md"), page);
  expect(read("docs", "reference.md")).toBe(page);
});

test("every link leads to a file and a heading that exist, and the README lists every page", () => {
  const pages = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
  const anchors = (file) =>
    read(file)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = ["README.md", ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, file)) && (!anchor || anchors(file).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});

describe("the README's examples", () => {
  test("the CDKTF app is the example that the demo's test deploys", () => {
    expect(read("examples", "cdktf", "wildcard", "main.js")).toContain(blocks("js")[0]);
  });

  test("the test prints what its comments say", async () => {
    const source = blocks("js")[1];
    const printed = await succeed(process.execPath, ["--input-type=module"], { cwd: ROOT, input: source });
    expect(printed.trim().split("\n")).toEqual(source.match(/(?<=console\.log.*\/\/ ).*/g));
  });

  describeWith("terraform", findTerraform(), "the commands", () => {
    test("run, and end with the finding shown", async () => {
      const cwd = temporaryFolder();
      for (const example of ["terraform/wildcard", "cloudformation"])
        cpSync(join(ROOT, "examples", example), join(cwd, "examples", example), { recursive: true });
      const bin = join(cwd, "node_modules", ".bin");
      mkdirSync(bin, { recursive: true });
      symlinkSync(CLI, join(bin, "localacm"));
      symlinkSync(findTerraform(), join(bin, "terraform"));
      const env = {
        PATH: bin + delimiter + process.env.PATH,
        npm_config_offline: "true",
        npm_config_update_notifier: "false",
      };
      const outputs = [];
      for (const line of blocks("sh")[1].trim().split("\n")) {
        const { code, output } = await run("sh", ["-c", line], { cwd, env });
        expect({ code, output }).toMatchObject({ code: line.includes("exits with 1") ? 1 : 0 });
        outputs.push(output);
      }
      expect(outputs.at(-2)).toMatch(/ISSUED/);
      for (const part of blocks("text")[0].split(/…|\n/)) expect(outputs.at(-1)).toContain(part.trim());
    }, 120_000);
  });
});
