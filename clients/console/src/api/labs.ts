// The messages of lab_service.proto, as far as the console uses them.
import { method } from "./client";

export interface Lab {
  id: string;
  name: string;
  createdAt: string;
}

export interface Token {
  id: string;
  lab: Lab;
  role: string;
  label: string;
  createdAt: string;
  revokedAt: string;
}

export interface Identity {
  role: string;
  lab: Lab;
  tokenId: string;
  serverName: string;
}

export interface AuditEntry {
  number: string;
  at: string;
  lab: Lab;
  tokenId: string;
  tokenLabel: string;
  action: string;
  subject: string;
}

export interface Erasure {
  trialsRemoved: number;
  trialsRedacted: number;
  signaturesRemoved: number;
  sessionsAborted: number;
}

export const whoAmI = method<object, Identity>("LabService/WhoAmI", 20);
export const addLab = method<{ name: string }, { lab: Lab; token: string }>("LabService/AddLab");
export const listLabs = method<object, { labs: Lab[] }>("LabService/ListLabs");
export const createToken = method<{ lab: string; role: string; label: string }, { token: string; summary: Token }>(
  "LabService/CreateToken",
);
export const listTokens = method<object, { tokens: Token[] }>("LabService/ListTokens");
export const revokeToken = method<{ tokenId: string }, object>("LabService/RevokeToken");
export const share = method<{ signature?: string; study?: string; lab: string; withdraw: boolean }, { labs: Lab[] }>(
  "LabService/Share",
);
export const listAudit = method<{ limit: number; before?: string }, { entries: AuditEntry[] }>("LabService/ListAudit");
export const eraseParticipant = method<{ participant: string; lab: string; dryRun: boolean }, Erasure>(
  "LabService/EraseParticipant",
);
export const invite = method<{ sessionId: string; station: number }, { joinCode: string; invitation: string }>(
  "LabService/Invite",
);
