import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/data.css";
import { render, type ComponentType } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { token, tokenRefused } from "./api/client";
import { whoAmI } from "./api/labs";
import { roleNames, SignedIn, useCaller } from "./caller";
import { Audit } from "./pages/audit";
import { ErasePage } from "./pages/erase";
import { Labs } from "./pages/labs";
import { Live } from "./pages/live";
import { LoadStudy } from "./pages/load_study";
import { Quick } from "./pages/quick/page";
import { Brand, SignIn } from "./pages/sign_in";
import { Signatures } from "./pages/signatures";
import { Studies } from "./pages/studies";
import { StudyPage } from "./pages/study";
import { TrialPage } from "./pages/trial";
import { Trials, TrialsReport } from "./pages/trials";
import { link, useAddress, useLoad, type Query } from "./ui/hooks";
import { Empty, Loaded } from "./ui/layout";

/** A page has either a `label` in the menu, or is `under` one that has. */
const pages: Record<string, { View: ComponentType<{ query: Query }>; label?: string; under?: string; writes?: true }> =
  {
    studies: { View: Studies, label: "Studies" },
    study: { View: StudyPage, under: "studies" },
    load: { View: LoadStudy, under: "studies", writes: true },
    quick: { View: Quick, label: "Quick session", writes: true },
    live: { View: Live, label: "Live sessions" },
    trials: { View: Trials, label: "Trials" },
    trial: { View: TrialPage, under: "trials" },
    report: { View: TrialsReport, under: "trials" },
    signatures: { View: Signatures, label: "Signatures" },
    labs: { View: Labs, label: "Labs and tokens", writes: true },
    audit: { View: Audit, label: "Audit log" },
    erase: { View: ErasePage, label: "Erasure", writes: true },
  };

function Shell({ signOut }: { signOut: () => void }) {
  const caller = useCaller();
  const address = useAddress();
  const allowed = new Map(Object.entries(pages).filter(([, { writes }]) => caller.mayWrite || !writes));
  const name = address.page || "studies";
  const page = allowed.get(name);
  return (
    <div class="shell">
      <aside>
        <Brand />
        <nav aria-label="Main">
          {[...allowed].map(
            ([target, { label }]) =>
              label && (
                <a href={link(target)} aria-current={target === (page?.under ?? name) ? "page" : undefined}>
                  {label}
                </a>
              ),
          )}
        </nav>
        <footer>
          <strong>{caller.lab.name}</strong>
          <small>
            {roleNames[caller.role]} · server {caller.serverName}
          </small>
          <button onClick={signOut}>Sign out</button>
        </footer>
      </aside>
      <main>
        {page ? (
          <page.View query={address.query} />
        ) : (
          <Empty title="There is no such page for you">Choose one from the menu.</Empty>
        )}
      </main>
    </div>
  );
}

function Console() {
  const [{ present, refused }, setState] = useState({ present: token.get() !== null, refused: false });
  const identity = useLoad(async () => (present ? whoAmI({}) : undefined), [present]);
  const signOut = (wasRefused: boolean) => {
    token.clear();
    setState({ present: false, refused: wasRefused });
  };
  useLayoutEffect(() => addEventListener(tokenRefused, () => signOut(true)), []);
  if (!present) return <SignIn refused={refused} onToken={() => setState({ present: true, refused: false })} />;
  return (
    <Loaded from={identity}>
      {(value) => (
        <SignedIn.Provider value={value}>
          <Shell
            signOut={() => {
              location.hash = "";
              signOut(false);
            }}
          />
        </SignedIn.Provider>
      )}
    </Loaded>
  );
}

render(<Console />, document.body.appendChild(document.createElement("div")));
