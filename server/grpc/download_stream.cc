#include "server/grpc/download_stream.h"

#include "common/base/errors.h"

namespace mirrorlab::server {

DownloadStream::DownloadStream(CallQueue& queue, std::function<Download()> make) : queue_(queue) {
  Continue([this, make = std::move(make)] {
    const std::filesystem::path root = download_.emplace(make()).path();
    if (!std::filesystem::is_directory(root)) return files_.push_back(root);
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
      if (entry.is_regular_file()) files_.push_back(entry.path());
    }
  });
}

void DownloadStream::OnWriteDone(bool ok) {
  ok ? Continue([] {}) : Finish(grpc::Status::CANCELLED);
}

void DownloadStream::Continue(std::function<void()> prepare) {
  queue_.Run(
      [this, prepare = std::move(prepare)] {
        prepare();
        has_piece_ = ReadPiece();
      },
      [this](const grpc::Status& status) { status.ok() && has_piece_ ? StartWrite(&piece_) : Finish(status); });
}

bool DownloadStream::ReadPiece() {
  constexpr std::streamsize kPieceBytes = 1 << 18;
  if (!file_.is_open()) {
    if (files_.empty()) return false;
    const std::filesystem::path root = download_->path();
    piece_.set_path(files_.back() == root ? "" : files_.back().lexically_relative(root).generic_string());
    file_.open(files_.back(), std::ios::binary);
    files_.pop_back();
  }
  std::string& content = *piece_.mutable_content();
  content.resize(kPieceBytes);
  content.resize(file_.read(content.data(), kPieceBytes).gcount());
  if (file_.fail() && !file_.eof()) Fail("the server could not read back what it exported");
  if (file_.eof()) file_.close();
  return true;
}

}  // namespace mirrorlab::server
