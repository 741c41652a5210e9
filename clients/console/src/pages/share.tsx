import { share } from "../api/labs";
import { useLabs } from "../caller";
import { Ask, Choice, Field, type Answers } from "../ui/forms";

/** `onDone` is given a sentence that names every lab that it is now shared with. */
export function Share(props: {
  what: { study: string } | { signature: string };
  name: string;
  onDone: (news: string) => void;
}) {
  const labs = useLabs();
  const submit = async (answers: Answers) => {
    const shared = await share({ ...props.what, lab: answers("lab").trim(), withdraw: answers("withdraw") === "yes" });
    props.onDone(`${props.name} is shared with ${shared.labs.map(({ name }) => name).join(", ") || "no other lab"}.`);
  };
  return (
    <Ask label="Share" title={`Share ${props.name}`} confirm="Apply" submit={submit}>
      {labs.length > 0 ? (
        <Choice label="Lab" name="lab" options={labs.map(({ id, name }) => [id, name])} />
      ) : (
        <Field label="Lab" name="lab" hint="Its name on this server." required />
      )}
      <Choice
        label="That lab"
        name="withdraw"
        options={[
          ["", "May use it"],
          ["yes", "May no longer use it"],
        ]}
      />
      {"study" in props.what && (
        <p class="muted">The study's owner sees all of its trials. Each other lab sees only its own.</p>
      )}
    </Ask>
  );
}
