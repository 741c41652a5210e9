#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "common/exchange/mat_items.h"
#include "common/formats/mat/reader.h"

/// Any bytes after the header of a level 5 file give sound items or a refusal, through our checks, matio and the
/// layouts.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace mirrorlab;
  const exchange::FilePart source("input.mat");
  std::filesystem::remove(source.file);  // Overwriting it would wait for the disk.
  std::ofstream(source.file, std::ios::binary) << std::string(125, '\0') << "\1IM" << std::string(data, data + size);
  std::vector<std::string> warnings;
  try {
    for (const exchange::Item& item : exchange::MatItems(formats::ReadMat(source.file), {source, {}, "", warnings})) {
      for (const exchange::Track& track : item.tracks) {
        if (track.t_s.size() < 2 || track.t_s.size() != std::max(track.x.size(), track.v.size())) std::abort();
      }
    }
  } catch (const std::invalid_argument&) {
    return 0;
  }
  return 0;
}
