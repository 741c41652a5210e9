#pragma once

#include <string>
#include <vector>

#include "mirrorlab/v1/study_service.pb.h"
#include "server/api/call.h"

namespace mirrorlab::server {

v1::CheckStudyResponse Handle(const Call& call, const v1::CheckStudyRequest& request);
v1::LoadStudyResponse Handle(const Call& call, const v1::LoadStudyRequest& request);
v1::ListStudiesResponse Handle(const Call& call, const v1::ListStudiesRequest& request);
v1::GetStudyResponse Handle(const Call& call, const v1::GetStudyRequest& request);
v1::CreateSessionResponse Handle(const Call& call, const v1::StartStudyRequest& request);
v1::GetStudyProgressResponse Handle(const Call& call, const v1::GetStudyProgressRequest& request);
Download Handle(const Call& call, const v1::ExportStudyRequest& request);

/// The id of the study that the caller means. A name is first that of the caller's own, and then of a shared one.
/// @throws std::invalid_argument if the caller may use no such study, or several.
std::string FindStudy(const Call& call, const std::string& name_or_id);

/// The study's trials that the caller may see, by session and then in the order of their places and attempts.
std::vector<store::Trial> TrialsOfStudy(const Call& call, const std::string& study_id);

/// Empty for the admin's own.
std::string LabName(const Call& call, const std::string& lab_id);

}  // namespace mirrorlab::server
