import { useState } from "preact/hooks";
import { listPresets } from "../../api/trials";
import { numbers } from "../../ui/format";
import { Choice } from "../../ui/forms";
import { useLoad } from "../../ui/hooks";
import { Card, Loaded } from "../../ui/layout";

/** A topology by name, as a matrix whose single entries can then be changed. */
export function Network({ seats }: { seats: number }) {
  const loaded = useLoad(() => listPresets({ seats }), [seats]);
  const [name, choose] = useState<string>();
  const all = numbers(seats);
  return (
    <Card title="Who sees whom">
      <Loaded from={loaded}>
        {({ topologies }) => {
          const topology = topologies.find((each) => each.name === name) ?? topologies[0];
          return (
            <>
              <div class="fields">
                <Choice
                  label="Topology"
                  name="topology"
                  initial={name}
                  options={topologies.map((each) => each.name)}
                  onChange={choose}
                />
              </div>
              <details>
                <summary>Show or change single links</summary>
                <div class="scroll">
                  <table class="links" key={topology?.name}>
                    <tr>
                      <td />
                      {all.map((seen) => (
                        <th scope="col">{seen}</th>
                      ))}
                    </tr>
                    {all.map((seat) => (
                      <tr>
                        <th scope="row">Seat {seat} sees</th>
                        {all.map((seen) => (
                          <td>
                            {seen !== seat && (
                              <input
                                type="checkbox"
                                name={`${seat}sees${seen}`}
                                aria-label={`Seat ${seat} sees seat ${seen}`}
                                defaultChecked={topology?.seats[seat - 1]?.sees.includes(seen)}
                              />
                            )}
                          </td>
                        ))}
                      </tr>
                    ))}
                  </table>
                </div>
              </details>
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
