import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { listLabs, type Identity, type Lab } from "./api/labs";
import { useLoad } from "./ui/hooks";

export const SignedIn = createContext<Identity | undefined>(undefined);

export const roleNames: Record<string, string> = {
  TOKEN_ROLE_ADMIN: "admin",
  TOKEN_ROLE_EXPERIMENTER: "experimenter",
  TOKEN_ROLE_ANALYST: "read-only",
};

/** Decides only which buttons are shown. The server decides what is allowed. */
export function useCaller() {
  const identity = useContext(SignedIn);
  if (!identity) throw new Error("Nobody is signed in.");
  const admin = identity.role === "TOKEN_ROLE_ADMIN";
  const mayWrite = admin || identity.role === "TOKEN_ROLE_EXPERIMENTER";
  const mayChange = (labId: string) => admin || (mayWrite && labId === identity.lab.id);
  return { ...identity, admin, mayWrite, mayChange };
}

/** For the admin, all labs but the admin's own. Others are told of none. */
export function useLabs(): Lab[] {
  const { admin } = useCaller();
  return useLoad(async () => (admin ? (await listLabs({})).labs.filter(({ id }) => id) : [])).value ?? [];
}
