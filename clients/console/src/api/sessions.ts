// The messages of session_service.proto, as far as the console uses them.
import { method } from "./client";
import type { Seat } from "./trials";

export interface SessionView {
  trialCount: number;
  trialId: string;
  round: number;
  trialNumber: number;
  status: string;
  reason: string;
  over: boolean;
  paused: boolean;
  awaited: { seat: number; kind: string; connected: boolean }[];
  consentText: string;
}

export interface Station {
  station: number;
  participant: string;
  view: SessionView;
  captureConnected: boolean;
  displayConnected: boolean;
  roundTripNs?: string;
  handSeen: boolean;
  samplesStored: string;
  dataAgeNs?: string;
}

export interface RunningTrial {
  id: string;
  tNs: string;
  durationNs: string;
  traces: { seat: number; station: number; tS: number[]; x: number[] }[];
}

export interface Session {
  id: string;
  createdAt: string;
  view: SessionView;
  participants: string[];
  stations: Station[];
  running: RunningTrial[];
  labId: string;
  studyId: string;
}

export interface NewSession {
  trials: { kind: string; durationNs: number; periodNs?: number; onDropout?: string; seats: Partial<Seat>[] }[];
  headless: boolean;
  selfPaced: boolean;
  dyad: string;
}

export interface CreatedSession {
  sessionId: string;
  joinCodes: string[];
  watchCode: string;
  invitations: string[];
}

export const createSession = method<NewSession, CreatedSession>("SessionService/CreateSession");
export const listSessions = method<
  { onlyOpen: boolean; withTraces?: boolean; ids?: string[] },
  { sessions: Session[] }
>("SessionService/ListSessions", 10);
export const abortSession = method<{ sessionId: string; reason: string }, object>("SessionService/AbortSession");
export const steerSession = method<{ sessionId: string; steering: string }, object>("SessionService/SteerSession");
