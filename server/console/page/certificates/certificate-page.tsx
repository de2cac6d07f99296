import type { VNode } from "preact";
import { nameOf } from "../format";
import { useSession } from "../session";
import { Await, Page } from "../ui/layout";
import { Status } from "../ui/status";
import { Actions } from "./actions";
import { Story, useStory } from "./story";

export function CertificatePage({ arn }: { arn: string }): VNode {
  const { link, go } = useSession();
  const loaded = useStory(arn);
  const story = loaded.data;
  return (
    <Page
      title={story ? nameOf(story) : "Certificate"}
      parent={{ title: "Certificates", href: link("certificates") }}
      lead={story && <Status status={story.status} />}
      actions={story && <Actions selected={[story]} onDeleted={() => go("certificates")} />}
    >
      <Await of={loaded}>{(found) => <Story story={found} />}</Await>
    </Page>
  );
}
