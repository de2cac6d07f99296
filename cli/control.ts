// Declares the commands that speak to a backend's control API. Each one's code is loaded when it runs.

import { type Command, Option } from "commander";
import type { ControlFlags, Session } from "./control/backend";
import type { Output } from "./control/output";

type Action = (session: Session, ...words: string[]) => Promise<Output>;

export function controlCommands(program: Command): void {
  add(program, "explain [subject]", "Say why certificates and stacks wait, have failed or are going to.", {
    examples: ["explain", "explain example.com", "explain my-stack --json"],
    load: async () => (await import("./control/explain")).explain,
    help: "The subject is an ARN, a certificate's domain or a stack's name. Without one, all that has a finding is explained.",
  });
  add(program, "list", "List the certificates and stacks of every account and region.", {
    examples: ["list"],
    load: async () => (await import("./control/list")).list,
  });

  const clock = add(program, "clock", "Show the backend's time, or push it forward.", {
    examples: ["clock", "clock advance 72h"],
    load: async () => (await import("./control/clock")).show,
  });
  add(clock, "advance <duration>", "Push the time forward, in s, m, h or d. All that falls due happens.", {
    examples: ["clock advance 160d"],
    load: async () => (await import("./control/clock")).advance,
  });

  const mail = add(program, "mail", "List the mail to every address, read it, or approve it.", {
    examples: ["mail", "mail approve example.com"],
    load: async () => (await import("./control/mail")).list,
  });
  add(mail, "show <id>", "Print a message.", {
    examples: ["mail show 5f2c9a1e"],
    load: async () => (await import("./control/mail")).show,
  });
  add(
    mail,
    "approve <subject>",
    "Approve a message by its id, or all that waits for a domain or a certificate's ARN.",
    {
      examples: ["mail approve 5f2c9a1e", "mail approve example.com"],
      load: async () => (await import("./control/mail")).approve,
    },
  );

  const dns = add(program, "dns", "List or change the records at DNS hosts outside AWS, or ask public DNS.", {
    examples: ["dns", "dns set _1a2b.example.com CNAME _3c4d.acm-validations.aws", "dns resolve example.com NS"],
    load: async () => (await import("./control/dns")).list,
  });
  add(dns, "set <name> <type> <value...>", "Write a record outside AWS. NS is a delegation at the registrar.", {
    examples: [
      "dns set example.com NS ns-1.awsdns-01.org ns-2.awsdns-02.net",
      `dns set example.com CAA '0 issue "amazon.com"'`,
    ],
    load: async () => (await import("./control/dns")).set,
  });
  add(dns, "delete <name> <type>", "Delete a record outside AWS.", {
    examples: ["dns delete example.com CAA"],
    load: async () => (await import("./control/dns")).remove,
  });
  add(dns, "resolve <name> <type>", "Ask public DNS as ACM does, and show who answers.", {
    examples: ["dns resolve _1a2b.example.com CNAME"],
    load: async () => (await import("./control/dns")).resolve,
  });

  add(program, "reset", "Forget every resource, and put the clock back.", {
    examples: ["reset"],
    load: async () => (await import("./control/reset")).reset,
  });
  declare(program, "stop", "Stop the running backend. Its data directory stays.", { examples: ["stop"] }).action(
    async (flags: ControlFlags) =>
      (await import("./control/output")).print(await (await import("./control/stop")).stop(flags), flags),
  );
}

interface Help {
  readonly examples: readonly string[];
  readonly help?: string;
}

function add(parent: Command, usage: string, description: string, more: Help & { load(): Promise<Action> }): Command {
  const command = declare(parent, usage, description, more);
  return command.action(async () => {
    const [action, { withBackend }, { print }] = await Promise.all([
      more.load(),
      import("./control/backend"),
      import("./control/output"),
    ]);
    // A flag may stand before or after a subcommand.
    const flags: ControlFlags = command.optsWithGlobals();
    print(await withBackend(flags, (session) => action(session, ...command.args)), flags);
  });
}

function declare(parent: Command, usage: string, description: string, { examples, help }: Help): Command {
  const lines = examples.map((example) => `  localacm ${example}`);
  return parent
    .command(usage)
    .description(description)
    .option("--json", "print JSON")
    .addOption(new Option("--endpoint <url>", "use the backend that runs there").conflicts("dataDir"))
    .option("--data-dir <directory>", "use this data directory, not the project's .localacm")
    .option("--token <token>", "what the backend wants presented")
    .addHelpText("after", `${help ? `\n${help}\n` : ""}\nExample${lines.length > 1 ? "s" : ""}:\n${lines.join("\n")}`);
}
