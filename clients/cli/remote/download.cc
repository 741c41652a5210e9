#include "clients/cli/remote/download.h"

#include <algorithm>
#include <optional>

#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/formats/atomic_file.h"

namespace mirrorlab::cli {
namespace {

/// A path from the server, which must stay inside the folder that it is for.
std::filesystem::path InsidePath(const std::string& text) {
  std::filesystem::path path(text);
  if (path.has_root_path() || std::count(path.begin(), path.end(), "..") > 0) {
    Fail("the server sent a file named \"{}\", which is outside the export", text);
  }
  return path;
}

}  // namespace

void SaveDownload(const Remote& remote, grpc::ClientReader<v1::ExportTrialsResponse>& stream, const std::string& out) {
  std::optional<formats::AtomicFolder> folder;
  std::optional<formats::AtomicFile> file;
  std::string path;
  for (v1::ExportTrialsResponse piece; stream.Read(&piece); file->Write(piece.content())) {
    if (StopRequested()) Fail("stopped; nothing was written");
    if (file && piece.path() == path) continue;
    if (file) file->Commit();
    path = piece.path();
    if (!path.empty() && !folder) folder.emplace(out);
    file.emplace(folder ? folder->Place(InsidePath(path)) : std::filesystem::path(out));
  }
  remote.Check(stream.Finish());
  if (file) file->Commit();
  if (folder) folder->Commit();
}

}  // namespace mirrorlab::cli
