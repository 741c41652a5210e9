import { useState } from "preact/hooks";
import { addLab, createToken, listLabs, listTokens, revokeToken, type Lab, type Token } from "../api/labs";
import { roleNames, useCaller } from "../caller";
import { when } from "../ui/format";
import { Ask, Choice, Dialog, Field, Secret, type Answers } from "../ui/forms";
import { useLoad } from "../ui/hooks";
import { Badge, Card, Empty, Loaded, Page, Table } from "../ui/layout";

function LabCard(props: { lab: Lab; tokens: Token[]; onToken: (token: string) => void; reload: () => void }) {
  const caller = useCaller();
  const create = async (answers: Answers) =>
    props.onToken((await createToken({ lab: props.lab.id, role: answers("role"), label: answers("label") })).token);
  const revoke = ({ id, label, role, revokedAt }: Token) =>
    revokedAt ? (
      <Badge>revoked {when(revokedAt)}</Badge>
    ) : (
      role !== "TOKEN_ROLE_ADMIN" && (
        <Ask
          key={id}
          danger
          label="Revoke"
          title={`Revoke ${label || "this token"}?`}
          confirm="Revoke token"
          submit={() => revokeToken({ tokenId: id }).then(props.reload)}
        >
          <p>
            It stops working at once, for good. {id === caller.tokenId && <strong>You are signed in with it.</strong>}
          </p>
        </Ask>
      )
    );
  const actions = (
    <Ask label="New token" title={`A new token for ${props.lab.name}`} confirm="Create token" submit={create}>
      <Field label="Label" name="label" hint="Whose it is, or what it is for." required />
      <Choice
        label="Role"
        name="role"
        options={[
          ["TOKEN_ROLE_EXPERIMENTER", "Experimenter: runs sessions"],
          ["TOKEN_ROLE_ANALYST", "Read-only: looks and downloads"],
        ]}
      />
    </Ask>
  );
  return (
    <Card title={props.lab.name} actions={actions}>
      <Table
        rows={props.tokens}
        columns={{
          Token: ({ id, label }) => (
            <>
              {label || "without a label"} {id === caller.tokenId && <Badge tone="busy">yours</Badge>}
            </>
          ),
          Role: ({ role }) => roleNames[role],
          Created: ({ createdAt }) => when(createdAt),
          _Revoke: revoke,
        }}
      />
    </Card>
  );
}

export function Labs() {
  const caller = useCaller();
  const lists = useLoad(() => Promise.all([listLabs({}), listTokens({})]));
  const [made, setMade] = useState<string>();
  const onToken = (token: string) => {
    setMade(token);
    lists.reload();
  };
  return (
    <Page
      title="Labs and tokens"
      about="A lab sees its own data, and what is shared with it. Give each person a token of their own."
      actions={
        caller.admin && (
          <Ask
            primary
            label="Add a lab"
            title="Add a lab"
            confirm="Add lab"
            submit={async (answers) => onToken((await addLab({ name: answers("name").trim() })).token)}
          >
            <Field label="Name" name="name" required />
          </Ask>
        )
      }
    >
      <Loaded from={lists}>
        {([{ labs }, { tokens }]) => (
          <div class="stack labs">
            {[caller.lab, ...labs.filter(({ id }) => id !== caller.lab.id)].map((lab) => (
              <LabCard
                key={lab.id}
                lab={lab}
                tokens={tokens.filter((token) => token.lab.id === lab.id)}
                onToken={onToken}
                reload={lists.reload}
              />
            ))}
            {labs.every(({ id }) => !id) && (
              <Empty title="No labs yet">
                Add one for each group that will run sessions. Working alone, you need none.
              </Empty>
            )}
          </div>
        )}
      </Loaded>
      {made && (
        <Dialog title="The new token" onClose={() => setMade(undefined)}>
          <div class="stack">
            <p>It is shown only once. Copy it now, and pass it on as you would a password.</p>
            <Secret label="Token" text={made} />
            <div class="row end">
              <button onClick={() => setMade(undefined)}>Close</button>
            </div>
          </div>
        </Dialog>
      )}
    </Page>
  );
}
