#include "common/exchange/contents.h"

#include <spdlog/spdlog.h>

#include <set>
#include <utility>

#include "common/exchange/mat_items.h"
#include "common/formats/mat/reader.h"
#include "common/formats/text.h"

namespace mirrorlab::exchange {

FilePart::FilePart(const std::filesystem::path& argument) : file(argument) {
  constexpr std::string_view kMark = ".mat:";
  const std::string text = argument.string();
  const size_t mark = formats::Lower(text).rfind(kMark);
  std::error_code ignored;
  if (mark == std::string::npos || std::filesystem::exists(argument, ignored)) return;
  file = text.substr(0, mark + kMark.size() - 1);
  part = text.substr(mark + kMark.size());
}

std::vector<Item> ReadItems(const std::filesystem::path& argument, const formats::TableOptions& options,
                            const std::string& dyad) {
  formats::Validate(options);
  const FilePart source(argument);
  std::vector<Item> items;
  std::vector<std::string> warnings;
  if (formats::IsMatFile(source.file)) {
    items = MatItems(formats::ReadMat(source.file), {source, options, dyad, warnings});
  } else {
    formats::Recording recording = formats::ReadTable(source.file, options);
    warnings = recording.warnings;
    items.push_back({.name = NameFrom(source.file.stem().string()), .synthetic = recording.synthetic});
    items[0].tracks = TracksOf(std::move(recording));
  }
  std::set<std::string> said;
  for (const std::string& warning : warnings) {
    if (said.insert(warning).second) spdlog::warn("{}", warning);
  }
  return items;
}

std::vector<Track> TracksOf(formats::Recording recording) {
  std::vector<Track> tracks(recording.positions.empty() ? recording.velocities.size() : recording.positions.size());
  for (size_t k = 0; k < tracks.size(); ++k) {
    tracks[k].t_s = recording.t_s;
    if (!recording.positions.empty()) tracks[k].x = std::move(recording.positions[k].values);
    if (recording.velocities.size() == tracks.size()) tracks[k].v = std::move(recording.velocities[k].values);
  }
  return tracks;
}

std::string NameFrom(std::string_view text) {
  std::string name;
  for (const char c : formats::ToUtf8(std::string(text))) {
    if (formats::IsLetter(c) || formats::IsDigit(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80) {
      name += c;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  if (name.ends_with('-')) name.pop_back();
  return name.empty() ? "unnamed" : name;
}

}  // namespace mirrorlab::exchange
