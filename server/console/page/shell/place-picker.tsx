import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Place, PlaceInUse } from "../../api";
import { count } from "../format";
import { ACCOUNT_PATTERN, linkTo, REGION_PATTERN } from "../route";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Form, TextField } from "../ui/form";
import { Popover } from "../ui/overlays";

/** Only suggestions: the backend takes any region. */
const COMMON_REGIONS = [
  ...["us-east-1", "us-east-2", "us-west-1", "us-west-2", "ca-central-1", "sa-east-1"],
  ...["eu-central-1", "eu-north-1", "eu-west-1", "eu-west-2", "eu-west-3"],
  ...["ap-northeast-1", "ap-northeast-2", "ap-south-1", "ap-southeast-1", "ap-southeast-2"],
];

export function PlacePicker({ section }: { section: string }): VNode {
  const { place, overview } = useSession();
  return (
    <Popover label="Account and region" icon="globe" text={<PlaceName {...place} />}>
      {(close) => (
        <>
          {overview.places.map((other) => (
            <a
              key={`${other.account} ${other.region}`}
              class="item"
              href={linkTo(other, section)}
              aria-current={other.account === place.account && other.region === place.region}
              onClick={close}
            >
              <span>
                <PlaceName {...other} />
                <span class="hint">{holdings(other)}</span>
              </span>
            </a>
          ))}
          <OtherPlace
            onChoose={(other) => {
              close();
              location.assign(linkTo(other, section));
            }}
          />
        </>
      )}
    </Popover>
  );
}

export function PlaceName({ account, region }: Place): VNode {
  return (
    <span class="figures">
      {account} · {region}
    </span>
  );
}

function holdings({ certificates, authorities, stacks }: PlaceInUse): string {
  return Object.entries({ certificate: certificates, "private CA": authorities, stack: stacks })
    .flatMap(([noun, amount]) => (amount > 0 ? count(amount, noun) : []))
    .join(", ");
}

function OtherPlace({ onChoose }: { onChoose: (place: Place) => void }): VNode {
  const { place } = useSession();
  const [account, setAccount] = useState(place.account);
  const [region, setRegion] = useState(place.region);
  return (
    <Form onSubmit={() => onChoose({ account, region })}>
      <div class="row fields">
        <TextField
          label="Account (12 digits)"
          required
          pattern={ACCOUNT_PATTERN}
          value={account}
          onChange={setAccount}
        />
        <TextField
          label="Region"
          required
          pattern={REGION_PATTERN}
          suggestions={COMMON_REGIONS}
          value={region}
          onChange={setRegion}
        />
      </div>
      <Button kind="primary">Switch</Button>
    </Form>
  );
}
