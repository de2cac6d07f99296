import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { MAX_TAGS, type Tag } from "../../../aws/tags";
import type { Place } from "../../api";
import { acm } from "../backend/aws";
import { useAction } from "../hooks";
import { useSession } from "../session";
import { Button } from "../ui/button";
import { Form, focusInputSoon, TextField } from "../ui/form";
import { Card, Problem } from "../ui/layout";

export function Tags({ arn, tags }: { arn: string; tags: readonly Tag[] }): VNode {
  const [isEditing, setEditing] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const edit = (): void => {
    setEditing(true);
    focusInputSoon(root.current, 2);
  };
  const finish = (): void => {
    setEditing(false);
    setTimeout(() => root.current?.querySelector("button")?.focus());
  };
  const button = !isEditing && (
    <Button kind="small" onClick={edit}>
      Edit
    </Button>
  );
  return (
    <div ref={root}>
      <Card title="Tags" actions={button}>
        {isEditing ? <TagEditor arn={arn} tags={tags} onDone={finish} /> : <TagList tags={tags} />}
      </Card>
    </div>
  );
}

function TagList({ tags }: { tags: readonly Tag[] }): VNode {
  if (tags.length === 0) return <p class="muted">No tags.</p>;
  return (
    <dl class="tags">
      {tags.map(({ Key, Value }) => (
        <div key={Key}>
          <dt>{Key}</dt>
          {Value && <dd>{Value}</dd>}
        </div>
      ))}
    </dl>
  );
}

const BLANK: Tag = { Key: "", Value: "" };

function TagEditor({ arn, tags, onDone }: { arn: string; tags: readonly Tag[]; onDone: () => void }): VNode {
  const { place, announce } = useSession();
  // Only what the user changes is saved, so tags that someone else sets meanwhile stay.
  const [before] = useState(tags);
  const [draft, setDraft] = useState(tags.length > 0 ? tags : [BLANK]);
  const rows = useRef<HTMLDivElement>(null);
  const action = useAction();
  const change = (index: number, part: Partial<Tag>): void =>
    setDraft(draft.map((tag, at) => (at === index ? { ...tag, ...part } : tag)));
  const resize = (next: readonly Tag[]): void => {
    setDraft(next);
    focusInputSoon(rows.current, 2);
  };
  const save = async (): Promise<void> => {
    await saveTags(place, arn, before, checked(draft));
    announce("The tags were saved.");
    onDone();
  };
  return (
    <Form onSubmit={() => action.run(save)}>
      <div class="stack tight" ref={rows}>
        {draft.map(({ Key, Value = "" }, index) => (
          <div class="row fields" key={index}>
            <TextField
              label={`Key of tag ${index + 1}`}
              isLabelHidden
              placeholder="Key"
              value={Key}
              onChange={(text) => change(index, { Key: text })}
            />
            <TextField
              label={`Value of tag ${index + 1}`}
              isLabelHidden
              placeholder="Value"
              value={Value}
              onChange={(text) => change(index, { Value: text })}
            />
            <Button
              kind="quiet"
              icon="close"
              label={`Delete tag ${index + 1}`}
              onClick={() => resize(draft.toSpliced(index, 1))}
            />
          </div>
        ))}
      </div>
      <Problem message={action.error} />
      <div class="row">
        <Button icon="plus" disabled={draft.length >= MAX_TAGS} onClick={() => resize([...draft, BLANK])}>
          Add Tag
        </Button>
        <span class="spacer" />
        <Button kind="quiet" onClick={onDone}>
          Cancel
        </Button>
        <Button kind="primary" isBusy={action.isBusy}>
          Save
        </Button>
      </div>
    </Form>
  );
}

function checked(draft: readonly Tag[]): Tag[] {
  const tags = draft.filter(({ Key, Value }) => Key || Value);
  const keys = tags.map(({ Key }) => Key);
  if (keys.includes("")) throw new Error("A tag with a value needs a key.");
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  if (repeated) throw new Error(`The key "${repeated}" is used twice.`);
  return tags;
}

/** ACM has no call that replaces tags. The two calls are ordered so that a refused tag costs no other. */
async function saveTags(place: Place, arn: string, before: readonly Tag[], after: readonly Tag[]): Promise<void> {
  const call = async (operation: string, Tags: readonly Tag[]): Promise<void> => {
    if (Tags.length > 0) await acm(place, operation, { CertificateArn: arn, Tags });
  };
  const added = after.filter(
    (tag) => !before.some(({ Key, Value = "" }) => Key === tag.Key && Value === (tag.Value ?? "")),
  );
  const removed = before.filter((tag) => !after.some(({ Key }) => Key === tag.Key));
  const add = (tags: readonly Tag[]): Promise<void> => call("AddTagsToCertificate", tags);
  const remove = (): Promise<void> =>
    call(
      "RemoveTagsFromCertificate",
      removed.map(({ Key }) => ({ Key })),
    );
  if (after.length + removed.length <= MAX_TAGS) return add(added).then(remove);
  // There is no room for the new beside the old, so the old go first, and come back if the new are refused.
  await remove();
  await add(added).catch(async (error) => {
    await add(removed);
    throw error;
  });
}
