import { useState } from "preact/hooks";
import { getSignature, getSignatureMap, listSignatures, type Signature } from "../api/trials";
import { useCaller } from "../caller";
import { counted, when } from "../ui/format";
import { Field } from "../ui/forms";
import { link, useLoad } from "../ui/hooks";
import { Card, Empty, Facts, Loaded, Page, Table } from "../ui/layout";
import { Plot } from "../ui/plot";
import { Share } from "./share";
import { MdsMap } from "./signature_map";

const mostRows = 100;

function Chosen({ signature }: { signature: Signature }) {
  const caller = useCaller();
  const [news, setNews] = useState("");
  const { name, participant, trialId } = signature;
  const trace = useLoad(() => getSignature({ name }), [name]);
  const own = caller.mayWrite && signature.labId === caller.lab.id;
  return (
    <Card title={name} actions={own && <Share what={{ signature: name }} name={name} onDone={setNews} />}>
      {news && (
        <p class="notice" role="status">
          {news}
        </p>
      )}
      <Facts
        of={{
          Participant: participant,
          Added: when(signature.createdAt),
          From: trialId ? <a href={link("trial", { id: trialId })}>a solo trial</a> : "a file or another lab",
        }}
      />
      <Loaded from={trace}>
        {({ signature: { tS, vPerS } }) => (
          <Plot
            curves={[{ label: name, tS, y: vPerS }]}
            yLabel="Velocity (tracks/s)"
            tRangeS={[tS[0] ?? 0, tS.at(-1) ?? 1]}
          />
        )}
      </Loaded>
    </Card>
  );
}

function Library({ signatures }: { signatures: Signature[] }) {
  const map = useLoad(() => getSignatureMap({}));
  const [name, choose] = useState(signatures[0]?.name);
  const [sought, setSought] = useState("");
  const chosen = signatures.find((signature) => signature.name === name);
  const found = signatures.filter((each) =>
    `${each.name} ${each.participant}`.toLowerCase().includes(sought.toLowerCase()),
  );
  const show = (signature: Signature) => {
    choose(signature.name);
    scrollTo(0, 0);
  };
  return (
    <>
      <div class="columns">
        <Card title="Map (MDS of the EMDs)">
          <Loaded from={map}>
            {(value) =>
              value.points.length > 1 ? (
                <MdsMap map={value} chosen={name} choose={choose} />
              ) : (
                <p class="muted">A map needs two signatures or more.</p>
              )
            }
          </Loaded>
        </Card>
        {chosen && <Chosen key={name} signature={chosen} />}
      </div>
      <Card>
        <div class="fields">
          <Field
            label="Find"
            type="search"
            placeholder="A name or a participant"
            onInput={(event) => setSought(event.currentTarget.value)}
          />
        </div>
        <Table
          rows={found.slice(0, mostRows)}
          columns={{
            Name: (signature) => signature.name,
            Participant: ({ participant }) => participant || "–",
            Length: ({ durationS }) => `${Math.round(durationS)} s`,
            Added: ({ createdAt }) => when(createdAt),
            _Show: (signature) => (
              <button aria-label={`Show ${signature.name}`} onClick={() => show(signature)}>
                Show
              </button>
            ),
          }}
        />
        <p class="muted">
          {found.length > mostRows && `The first ${mostRows} of `}
          {counted(found.length, "signature")}
        </p>
      </Card>
    </>
  );
}

export function Signatures() {
  const list = useLoad(() => listSignatures({}));
  return (
    <Page title="Signatures" about="How each person moves alone. A virtual player moves in the style of one.">
      <Loaded from={list}>
        {({ signatures }) =>
          signatures.length > 0 ? (
            <Library signatures={signatures} />
          ) : (
            <Empty title="No signatures yet">
              Each complete solo trial adds one. Recordings can be added with <code>mirrorlab signature import</code>.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
