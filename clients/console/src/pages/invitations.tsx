import type { CreatedSession } from "../api/sessions";
import { Dialog, Secret } from "../ui/forms";
import { link } from "../ui/hooks";

export interface Invited {
  session: CreatedSession;
  participants: string[];
  headless?: boolean;
}

/** Station 0 is a display that only watches. */
export function Invitation(props: {
  station: number;
  participant?: string;
  joinCode: string;
  invitation: string;
  headless?: boolean;
}) {
  const { station, participant, invitation } = props;
  const program = props.headless && station > 0 ? "mirrorlab-capture" : "mirrorlab-display";
  return (
    <div>
      <h3>{station > 0 ? `Station ${station}${participant ? `: ${participant}` : ""}` : "A display that watches"}</h3>
      <Secret
        label={`Invitation ${station}`}
        text={`${program} --join "${invitation}"${station > 0 ? " --source leap" : ""}`}
      />
      <small>
        Join code, to read out over the phone: <code>{props.joinCode}</code>
      </small>
    </div>
  );
}

export function Invitations({ session, participants, headless, onClose }: Invited & { onClose: () => void }) {
  const codes = session.watchCode ? [session.watchCode] : session.joinCodes;
  return (
    <Dialog title="The session is ready" onClose={onClose}>
      <div class="stack">
        <p>Run each command in a terminal on its station. They are shown only once, so copy them now.</p>
        {codes.map((code, i) => (
          <Invitation
            station={session.watchCode ? 0 : i + 1}
            participant={participants[i]}
            joinCode={code}
            invitation={session.invitations[i] ?? code}
            headless={headless}
          />
        ))}
        {!headless && !session.watchCode && (
          <p class="muted">
            Without a Leap, end the command with <code>--source mouse</code>.
          </p>
        )}
        <div class="row end">
          <button onClick={onClose}>Close</button>
          <a class="button solid" href={link("live", { id: session.sessionId })}>
            Watch it live
          </a>
        </div>
      </div>
    </Dialog>
  );
}
