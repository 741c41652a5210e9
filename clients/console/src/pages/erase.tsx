import { useState } from "preact/hooks";
import { eraseParticipant, type Erasure } from "../api/labs";
import { useCaller, useLabs } from "../caller";
import { Ask, Choice, Field, onSubmit, type Answers } from "../ui/forms";
import { useAction } from "../ui/hooks";
import { Card, Facts, Outcome, Page } from "../ui/layout";

export function ErasePage() {
  const caller = useCaller();
  const labs = useLabs();
  const action = useAction();
  const [found, setFound] = useState<{ participant: string; lab: string; counts: Erasure; erased?: true }>();
  const look = async (answers: Answers) => {
    setFound(undefined);
    const who = { participant: answers("participant").trim(), lab: answers("lab") };
    setFound({ ...who, counts: await eraseParticipant({ ...who, dryRun: true }) });
  };
  const erase = async (participant: string, lab: string, typed: string) => {
    if (typed.trim() !== participant) throw new Error("That is not the same pseudonym. Nothing was erased.");
    setFound({ participant, lab, counts: await eraseParticipant({ participant, lab, dryRun: false }), erased: true });
  };
  return (
    <Page title="Erasure" about="For a participant who withdraws. You see what would go before anything does.">
      <Card>
        <form class="filters" onSubmit={onSubmit((answers) => action.run(() => look(answers)))}>
          <Field label="Pseudonym" name="participant" required />
          {labs.length > 0 && (
            <Choice label="Lab" name="lab" options={[caller.lab, ...labs].map(({ id, name }) => [id, name])} />
          )}
          <button>Look up</button>
        </form>
        <Outcome of={action} />
      </Card>
      {found && (
        <Card
          title={found.erased ? `${found.participant} has been erased` : `If ${found.participant} is erased`}
          actions={
            !found.erased && (
              <Ask
                danger
                label="Erase"
                title={`Erase ${found.participant} for good?`}
                confirm="Erase for good"
                submit={(answers) => erase(found.participant, found.lab, answers("typed"))}
              >
                <Field label="Type the pseudonym again" name="typed" hint="This cannot be undone." required />
              </Ask>
            )
          }
        >
          <Facts
            of={{
              "Trials removed": String(found.counts.trialsRemoved),
              "Trials kept for someone else's data": String(found.counts.trialsRedacted),
              "Signatures removed": String(found.counts.signaturesRemoved),
              "Sessions aborted": String(found.counts.sessionsAborted),
            }}
          />
          <p class="muted">Files that were downloaded, and backups, are not touched. Delete those yourself.</p>
        </Card>
      )}
    </Page>
  );
}
