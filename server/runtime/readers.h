#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "common/store/reader.h"

namespace mirrorlab::server {

/// Read-only connections to the database, lent to one thread at a time.
class Readers {
 public:
  explicit Readers(std::filesystem::path file) : file_(std::move(file)) {}

  /// It goes back when the last copy of the pointer does, which must be before this object ends.
  std::shared_ptr<store::Reader> Borrow() {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) idle_.push_back(std::make_unique<store::Reader>(file_));
    store::Reader* reader = idle_.back().release();
    idle_.pop_back();
    return {reader, [this](store::Reader* returned) {
              const std::lock_guard returning(mutex_);
              idle_.emplace_back(returned);
            }};
  }

 private:
  std::filesystem::path file_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<store::Reader>> idle_;
};

}  // namespace mirrorlab::server
