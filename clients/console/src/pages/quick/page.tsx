import { useState } from "preact/hooks";
import { createSession } from "../../api/sessions";
import { listPresets, listSignatures, type Preset } from "../../api/trials";
import { numbers } from "../../ui/format";
import { Choice, Field, onSubmit, type Answers } from "../../ui/forms";
import { useAction, useLoad } from "../../ui/hooks";
import { Card, Loaded, Outcome, Page } from "../../ui/layout";
import { Invitations, type Invited } from "../invitations";
import { Network } from "./network";
import { sessionFor, type Seating } from "./request";
import { VirtualSeat } from "./virtual_seat";

const mostSeats = 32;
const shapes = [
  { name: "Solo", about: "One person alone. It becomes a signature.", humans: 1, virtuals: 0 },
  { name: "Virtual partner", about: "One person and a virtual player.", humans: 1, virtuals: 1 },
  { name: "Two people", about: "Each at a station, in any lab.", humans: 2, virtuals: 0 },
  { name: "Group", about: "People and virtual players on a network.", humans: 3, virtuals: 0 },
] as const;

function GroupSize({ seating, onChange }: { seating: Seating; onChange: (seating: Seating) => void }) {
  // A group has two seats or more.
  const counts = (others: number) =>
    [0, ...numbers(mostSeats - others)].filter((count) => count + others >= 2).map(String);
  return (
    <div class="fields">
      <Choice
        label="People"
        name="humans"
        initial={String(seating.humans)}
        options={counts(seating.virtuals)}
        onChange={(count) => onChange({ ...seating, humans: Number(count) })}
      />
      <Choice
        label="Virtual players"
        name="virtuals"
        initial={String(seating.virtuals)}
        options={counts(seating.humans)}
        onChange={(count) => onChange({ ...seating, virtuals: Number(count) })}
      />
    </div>
  );
}

function TrialFields({ humans, virtuals }: Seating) {
  const seats = numbers(humans + virtuals).map((seat): [string, string] => [String(seat), `Seat ${seat}`]);
  return (
    <div class="fields">
      <Field label="Number of trials" name="trials" type="number" defaultValue="1" min={1} max={500} required />
      <Field
        label="Duration of each (s)"
        name="duration"
        type="number"
        defaultValue="60"
        min={1}
        max={3600}
        step="any"
        required
      />
      <Choice
        label="Each trial starts"
        name="pace"
        options={[
          ["", "When everyone is ready"],
          ["self", "When they press Space"],
          ["headless", "Without any display"],
        ]}
      />
      <Field label="Dyad label" name="dyad" placeholder="Optional: groups trials" />
      {seats.length > 1 && (
        <Choice key="leader" label="Leader" name="leader" options={[["0", "Nobody: joint improvisation"], ...seats]} />
      )}
      {humans > 0 && seats.length > 1 && (
        <Choice
          key="dropout"
          label="If a person drops out"
          name="dropout"
          options={[
            ["", "Wait for them"],
            ["DROPOUT_RULE_END", "End the trial"],
            ["DROPOUT_RULE_CONTINUE", "Go on without them"],
          ]}
        />
      )}
      {virtuals > 0 && (
        <Field
          key="period"
          label="Step period (s)"
          name="period"
          type="number"
          min={0.001}
          max={0.2}
          step="any"
          placeholder={virtuals > 1 ? "The players' shortest" : "The player's own"}
        />
      )}
    </div>
  );
}

function Form({ presets, signatures }: { presets: Preset[]; signatures: string[] }) {
  const [shape, setShape] = useState<(typeof shapes)[number]>(shapes[0]);
  const [seating, setSeating] = useState<Seating>(shape);
  const [invited, setInvited] = useState<Invited>();
  const action = useAction();
  const { humans, virtuals } = seating;
  const group = shape.name === "Group";
  const create = async (answers: Answers) => {
    if (group && !answers("topology")) throw new Error("The topologies have not arrived from the server. Try again.");
    const request = sessionFor(answers, seating, presets);
    const participants = numbers(humans).map((seat) => answers(`participant${seat}`));
    setInvited({ session: await createSession(request), participants, headless: request.headless });
  };
  return (
    <>
      <form class="stack" onSubmit={onSubmit((answers) => action.run(() => create(answers)))}>
        <div class="options" role="radiogroup" aria-label="Who plays">
          {shapes.map((each) => (
            <label>
              <input
                type="radio"
                name="shape"
                checked={each === shape}
                onChange={() => {
                  setShape(each);
                  setSeating(each);
                }}
              />
              <strong>{each.name}</strong>
              <small>{each.about}</small>
            </label>
          ))}
        </div>
        <Card title="Players">
          {group && <GroupSize seating={seating} onChange={setSeating} />}
          {humans > 0 && (
            <div class="fields">
              {numbers(humans).map((seat) => (
                <Field
                  key={seat}
                  label={`Pseudonym, seat ${seat}`}
                  name={`participant${seat}`}
                  placeholder={`Such as P${String(seat).padStart(2, "0")}; never a name`}
                />
              ))}
            </div>
          )}
          {numbers(virtuals).map((i) => (
            <VirtualSeat key={i} seat={humans + i} index={i - 1} presets={presets} signatures={signatures} />
          ))}
        </Card>
        {group && <Network seats={humans + virtuals} />}
        <Card title="Trials">
          <TrialFields {...seating} />
        </Card>
        <Outcome of={action} />
        <div class="row">
          <button class="solid">Create session</button>
        </div>
      </form>
      {invited && <Invitations {...invited} onClose={() => setInvited(undefined)} />}
    </>
  );
}

export function Quick() {
  const choices = useLoad(() => Promise.all([listPresets({ seats: 0 }), listSignatures({})]));
  return (
    <Page title="Quick session" about="A pilot or a demonstration, without a study's plan, consent form or questions.">
      <Loaded from={choices}>
        {([{ presets }, { signatures }]) => <Form presets={presets} signatures={signatures.map(({ name }) => name)} />}
      </Loaded>
    </Page>
  );
}
