#include "server/http/console/zip.h"

#include <zip.h>

#include <memory>
#include <set>
#include <tuple>

#include "common/base/errors.h"

namespace mirrorlab::server {

void ZipFolder(const std::filesystem::path& folder, const std::filesystem::path& zip) {
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.insert(entry.path());
  }
  std::unique_ptr<zip_t, decltype(&zip_discard)> out(zip_open(zip.c_str(), ZIP_CREATE | ZIP_EXCL, nullptr),
                                                     zip_discard);
  if (!out) Fail("cannot make {}", zip.string());
  const auto require = [&](bool done) {
    if (!done) Fail("cannot write a zip file: {}", zip_strerror(out.get()));
  };
  for (const auto& file : files) {
    zip_source_t* source = zip_source_file(out.get(), file.c_str(), 0, 0);
    require(source != nullptr);
    const zip_int64_t index =
        zip_file_add(out.get(), file.lexically_relative(folder).generic_string().c_str(), source, ZIP_FL_ENC_UTF_8);
    if (index < 0) zip_source_free(source);
    // The lightest compression, since sessions are running on the same cores.
    require(index >= 0 && zip_set_file_compression(out.get(), index, ZIP_CM_DEFLATE, 1) == 0);
  }
  require(zip_close(out.get()) == 0);
  std::ignore = out.release();  // Closing has freed it.
}

}  // namespace mirrorlab::server
