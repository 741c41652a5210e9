import { useState } from "preact/hooks";
import type { Preset } from "../../api/trials";
import { Choice, Field } from "../../ui/forms";
import { playerOf } from "./request";

/** `index` counts the trial's virtual players from 0. */
export function VirtualSeat(props: { seat: number; index: number; presets: Preset[]; signatures: string[] }) {
  const { seat, presets, signatures } = props;
  const [name, choose] = useState<string>();
  const preset = presets.find((each) => each.name === name) ?? presets[0];
  const player = preset && playerOf(preset, props.index);
  if (!player) return null;
  const parameters = Object.entries(player.parameters).sort(([a], [b]) => a.localeCompare(b));
  return (
    <div class="stack seat">
      <div class="fields">
        <Choice
          label={`Virtual player, seat ${seat}`}
          name={`preset${seat}`}
          options={presets.map((each) => each.name)}
          onChange={choose}
        />
        {preset.needsSignature && signatures.length > 0 && (
          <Choice label={`Signature, seat ${seat}`} name={`signature${seat}`} options={signatures} />
        )}
        <p class="muted beside">{preset.description}</p>
      </div>
      {preset.needsSignature && signatures.length === 0 && (
        <p class="notice">This player needs a signature, and the library has none yet. Play a solo first.</p>
      )}
      {parameters.length > 0 && (
        <details key={`${preset.name} ${props.index}`}>
          <summary>Parameters of seat {seat}</summary>
          <div class="fields narrow">
            {parameters.map(([parameter, value]) => (
              <Field
                label={parameter}
                name={`${parameter}@${seat}`}
                type="number"
                step="any"
                defaultValue={String(value)}
                required
              />
            ))}
          </div>
        </details>
      )}
    </div>
  );
}
