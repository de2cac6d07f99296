import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { SECOND } from "../../../../common/duration";
import { useAuthorities } from "../authorities";
import { type Authority, authorityName } from "../backend/authorities";
import { inWords } from "../format";
import { useSession } from "../session";
import { SelectField } from "../ui/form";
import { Await, Facts } from "../ui/layout";
import { Moment } from "../ui/status";

interface ChoiceProps {
  readonly chosen?: Authority;
  readonly onChoose: (authority: Authority | undefined) => void;
}

export function AuthorityChoice(props: ChoiceProps): VNode {
  return <Await of={useAuthorities()}>{(all) => <AuthorityMenu all={all} {...props} />}</Await>;
}

function AuthorityMenu({ all, chosen, onChoose }: ChoiceProps & { all: readonly Authority[] }): VNode {
  const { overview, link } = useSession();
  const hindrance = ({
    Status,
    CertificateAuthorityConfiguration: { KeyAlgorithm },
  }: Authority): string | undefined => {
    if (overview.rules.authorityKeys?.includes(KeyAlgorithm) === false) return KeyAlgorithm;
    return Status === "ACTIVE" ? undefined : inWords(Status).toLowerCase();
  };
  const eligible = all.filter((authority) => !hindrance(authority));
  useEffect(() => onChoose(eligible.find(({ Arn }) => Arn === chosen?.Arn) ?? eligible[0]), [all]);
  const options = all.map((authority) => {
    const why = hindrance(authority);
    return {
      value: authority.Arn,
      text: authorityName(authority) + (why ? ` (Ineligible: ${why})` : ""),
      disabled: !!why,
    };
  });
  return (
    <>
      {all.length > 0 && (
        <SelectField
          label="Certificate authority"
          options={options}
          value={chosen?.Arn ?? ""}
          onChange={(arn) => onChoose(all.find(({ Arn }) => Arn === arn))}
        />
      )}
      {eligible.length === 0 && (
        <p>
          No private CA here can issue. <a href={link("authorities")}>Create one</a> first.
        </p>
      )}
      {chosen && (
        <Facts
          facts={{
            ARN: <code>{chosen.Arn}</code>,
            Type: inWords(chosen.Type),
            Owner: chosen.OwnerAccount,
            Key: chosen.CertificateAuthorityConfiguration.KeyAlgorithm,
            Signature: chosen.CertificateAuthorityConfiguration.SigningAlgorithm,
            Expires: chosen.NotAfter && <Moment time={chosen.NotAfter * SECOND} />,
          }}
        />
      )}
    </>
  );
}
