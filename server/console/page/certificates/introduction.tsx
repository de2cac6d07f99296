import type { VNode } from "preact";
import { linkTo } from "../route";
import { useSession } from "../session";
import { PlaceName } from "../shell/place-picker";
import { Button, Copyable } from "../ui/button";
import { Icon, type IconName } from "../ui/icon";
import { Page } from "../ui/layout";

const POINTS: readonly { icon: IconName; title: string; text: string }[] = [
  {
    icon: "shield",
    title: "Issued when AWS would",
    text: "A certificate waits until its record resolves or its mail is approved, and not a moment longer.",
  },
  {
    icon: "search",
    title: "Every wait has a cause",
    text: "Beside each pending name: what ACM looked for, the DNS path that it walked, and what to change.",
  },
  {
    icon: "clock",
    title: "A year in a click",
    text: "Move the clock to see time-outs, renewals, notices and expiry happen, each in its turn.",
  },
];

export function StartButtons(): VNode {
  const { go } = useSession();
  return (
    <>
      <Button onClick={() => go("import")}>Import a certificate</Button>
      <Button kind="primary" onClick={() => go("request")}>
        Request a certificate
      </Button>
    </>
  );
}

export function Introduction(): VNode {
  const { go, place, overview } = useSession();
  const elsewhere = overview.places.filter(
    ({ account, region, certificates }) => certificates > 0 && (account !== place.account || region !== place.region),
  );
  return (
    <Page title="Certificate Manager" actions={<StartButtons />}>
      <section class="hero sheet">
        <h2>ACM on your own machine, with the waiting left in</h2>
        <p class="muted">
          Request a certificate here, or point Terraform, CloudFormation or an SDK at this backend. Whatever they do
          shows up as it happens.
        </p>
        <div class="row">
          <Button kind="primary" onClick={() => go("request")}>
            Get Started
          </Button>
          <Copyable text={`AWS_ENDPOINT_URL=${location.origin}`} what="the endpoint" />
        </div>
        {elsewhere.length > 0 && (
          <p class="row">
            There are certificates in
            {elsewhere.map((other) => (
              <a key={`${other.account} ${other.region}`} href={linkTo(other, "certificates")}>
                <PlaceName {...other} />
              </a>
            ))}
          </p>
        )}
      </section>
      <ul class="points">
        {POINTS.map(({ icon, title, text }) => (
          <li key={title} class="sheet">
            <Icon name={icon} />
            <h2>{title}</h2>
            <p class="muted">{text}</p>
          </li>
        ))}
      </ul>
    </Page>
  );
}
