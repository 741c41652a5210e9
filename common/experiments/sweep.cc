#include "common/experiments/sweep.h"

#include <charconv>

#include "common/base/errors.h"

namespace mirrorlab::experiments {

size_t Sweep::size() const {
  size_t product = 1;
  for (const Axis& axis : axes) product *= axis.size();
  return product;
}

Job Sweep::At(size_t index) const {
  Job job{name, dyad, static_cast<int>(index + 1)};
  Setting& setting = job.setting;
  setting.sources.resize(seats);
  setting.players.resize(seats);
  size_t stride = size();
  for (const Axis& axis : axes) {
    stride /= axis.size();
    axis[index / stride % axis.size()](setting);
  }
  for (size_t i = seats; i-- > 0;) {
    if (setting.sources[i].recording) setting.players.erase(setting.players.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return job;
}

Shard Shard::Parse(const std::string& text) {
  Shard shard{0, 0};
  const char* const end = text.data() + text.size();
  const char* next = std::from_chars(text.data(), end, shard.index).ptr;
  if (next != end && *next == '/') next = std::from_chars(next + 1, end, shard.count).ptr;
  if (next != end || shard.index < 1 || shard.index > shard.count) {
    Refuse("--shard is '{}', but must be I/N with I from 1 to N, such as 3/8", text);
  }
  return shard;
}

}  // namespace mirrorlab::experiments
