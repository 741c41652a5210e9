#pragma once

#include "clients/cli/remote/output.h"
#include "mirrorlab/v1/study_service.pb.h"

namespace mirrorlab::cli {

Json JsonOf(const v1::StudyPlan& plan);
Json JsonOf(const v1::StudySummary& study);

void PrintPlan(const v1::StudyPlan& plan);
void PrintStudies(const v1::ListStudiesResponse& listed, bool json);
void PrintProgress(const v1::GetStudyProgressResponse& progress, bool json);

}  // namespace mirrorlab::cli
