import type { VNode } from "preact";
import type { CertificateStory } from "../../api";
import { type Loaded, useLive } from "../hooks";
import { Details } from "./details";
import { Tags } from "./tags";
import { TimeLine } from "./time-line";
import { Validation } from "./validation";

export function useStory(arn: string): Loaded<CertificateStory> {
  return useLive("console/api/certificate", { arn });
}

/** All there is to say of one certificate, in its expanded row or on its own page. */
export function Story({ story }: { story: CertificateStory }): VNode {
  return (
    <div class="story">
      <div class="stack">
        <Validation story={story} />
        <Details story={story} />
      </div>
      <div class="stack">
        <TimeLine story={story} />
        <Tags arn={story.arn} tags={story.tags} />
      </div>
    </div>
  );
}
