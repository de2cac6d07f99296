import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/tools";
import { shell } from "./support";

function textOf(folder: string) {
  const entries = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  return entries
    .flatMap((file) => (/\.(md|ts)$/.test(file) ? readFileSync(join(ROOT, folder, file), "utf8") : []))
    .join("\n");
}

const manual = textOf("docs");

test("every command's help has an example, and the manual has every command and flag", async () => {
  const { out } = await shell();
  const commands = (await out("--help")).split("Commands:")[1].match(/(?<=^ {2})(?!help)\w+/gm)!;
  expect(commands).toEqual(
    expect.arrayContaining(["serve", "explain", "list", "clock", "mail", "dns", "reset", "stop"]),
  );
  for (const command of commands) {
    const help = await out(`${command} --help`);
    expect(help).toMatch(new RegExp(`Examples?:\\n  localacm ${command}`));
    const flags = command === "check" ? [] : help.match(/(?<=^ {2})--[\w-]+/gm)!;
    expect([command, ...flags].filter((word) => !manual.includes(`\`${word}`))).toEqual([]);
  }
});

test("the manual has the code of every finding", () => {
  const codes = (textOf("server") + textOf("common")).match(
    /(?<=(code: |finding\(|obstacle\(|because\(|object\(\s*"\w+",)\s*")[A-Z]+_[A-Z_]+(?=")/g,
  )!;
  expect(codes).toEqual(expect.arrayContaining(["RECORD_MISSING", "WRONG_REGION", "IN_USE", "PCA_INVALID_STATE"]));
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
