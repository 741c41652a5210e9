// The messages of game.proto, trial_service.proto, signature_service.proto and analysis_service.proto, as far as the
// console uses them. Protobuf's JSON writes 64-bit integers as strings.
import { download, method } from "./client";

export interface VirtualPlayer {
  law: string;
  parameters: Record<string, number>;
  signatureName: string;
}

export interface Seat {
  player?: VirtualPlayer;
  sees: number[];
  participant: string;
  role: string;
  givenUpStep?: string;
}

export interface TrialSettings {
  kind: string;
  durationNs: string;
  periodNs: string;
  seats: Seat[];
  script?: { block: string; condition: string; practice: boolean };
}

export interface TrialFilter {
  ids?: string[];
  sessionId?: string;
  participant?: string;
  dyad?: string;
  kind?: string;
  origin?: string;
  status?: string;
  labId?: string;
  studyId?: string;
  limit?: number;
  beforeId?: string;
}

export interface Trial {
  id: string;
  sessionId: string;
  number: number;
  origin: string;
  status: string;
  reason: string;
  dyad: string;
  synthetic: boolean;
  createdAt: string;
  startedAt: string;
  softwareVersion: string;
  settings: TrialSettings;
  quality: { figures: Record<string, number> }[];
  labId: string;
  studyId: string;
  studyVersion: number;
  attempt: number;
}

export interface Signature {
  name: string;
  participant: string;
  trialId: string;
  createdAt: string;
  durationS: number;
  labId: string;
}

export interface SignatureMap {
  points: { name: string; participant: string; x: number; y: number }[];
  explainedShare?: number;
  leftOut: number;
}

export interface AnalysisOptions {
  surrogates?: number;
}

export interface Preset {
  name: string;
  description: string;
  needsSignature: boolean;
  periodNs: string;
  players: VirtualPlayer[];
}

export interface Presets {
  presets: Preset[];
  topologies: { name: string; seats: Seat[] }[];
}

export const listTrials = method<{ filter: TrialFilter }, { trials: Trial[] }>("TrialService/ListTrials");
export const exportTrials = download<{ filter: TrialFilter; format: string }>("TrialService/ExportTrials");

export const listSignatures = method<object, { signatures: Signature[] }>("SignatureService/ListSignatures");
export const getSignature = method<{ name: string }, { signature: { tS: number[]; vPerS: number[] } }>(
  "SignatureService/GetSignature",
);

export const getTrialMetrics = method<
  { trialId: string; options: AnalysisOptions },
  { metrics: { name: string; meaning: string; value?: number; reason: string }[]; warnings: string[] }
>("AnalysisService/GetTrialMetrics");
export const exportAnalysis = download<{
  filter: TrialFilter;
  options?: AnalysisOptions;
  table?: string;
  report?: boolean;
}>("AnalysisService/ExportAnalysis");
export const storeAnalyses = method<{ filter: TrialFilter }, { trials: number }>("AnalysisService/StoreAnalyses");
export const getSignatureMap = method<object, SignatureMap>("AnalysisService/GetSignatureMap");
export const listPresets = method<{ seats: number }, Presets>("AnalysisService/ListPresets");
