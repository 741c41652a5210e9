// The messages of study_service.proto, as far as the console uses them.
import { download, method } from "./client";
import type { CreatedSession } from "./sessions";

export interface StudyPlan {
  description: string;
  participants: number;
  trials: number;
  lengthNs: string;
  asksConsent: boolean;
  squareRows: number;
  blocks: {
    name: string;
    trials: number;
    durationNs: string;
    practice: boolean;
    order: string;
    conditions: { name: string; summary: string }[];
    questions: string[];
  }[];
}

export interface Study {
  id: string;
  name: string;
  labId: string;
  labName: string;
  version: number;
  createdAt: string;
  sessions: number;
  plan: StudyPlan;
}

export interface LabProgress {
  labId: string;
  labName: string;
  sessions: number;
  sessionsOpen: number;
  sessionsComplete: number;
  participants: number;
  trialsPlanned: number;
  trialsComplete: number;
  lastSessionAt: string;
}

export const loadStudy = method<{ text: string; fileName: string }, { study: Study }>("StudyService/LoadStudy");
export const listStudies = method<object, { studies: Study[] }>("StudyService/ListStudies");
export const getStudy = method<{ study: string }, { study: Study; text: string }>("StudyService/GetStudy");
export const startStudy = method<{ study: string; participants: string[] }, CreatedSession>("StudyService/StartStudy");
export const getStudyProgress = method<{ study: string }, { labs: LabProgress[] }>("StudyService/GetStudyProgress");
export const exportStudy = download<{ study: string; withData: boolean }>("StudyService/ExportStudy");
