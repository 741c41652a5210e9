#include "server/runtime/workers.h"

// Boost 1.74's Asio needs this first.
#include <utility>
//
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/strand.hpp>
#include <thread>
#include <vector>

#include "common/base/clock.h"

namespace mirrorlab::server {

namespace asio = boost::asio;

struct Workers::Pool {
  asio::io_context context;
  asio::executor_work_guard<asio::io_context::executor_type> busy{context.get_executor()};
  std::vector<std::thread> threads;
};

Workers::Workers(int threads) : pool_(std::make_unique<Pool>()) {
  for (int i = 0; i < threads; ++i) pool_->threads.emplace_back([this] { pool_->context.run(); });
}

Workers::~Workers() { Stop(); }

void Workers::Post(std::function<void()> task) { asio::post(pool_->context, std::move(task)); }

void Workers::Stop() {
  pool_->context.stop();
  for (std::thread& thread : std::exchange(pool_->threads, {})) thread.join();
}

struct Strand::Lane {
  explicit Lane(asio::io_context& context) : strand(context.get_executor()), timer(strand) {}
  asio::strand<asio::io_context::executor_type> strand;
  asio::steady_timer timer;
};

Strand::Strand(Workers& workers) : lane_(std::make_unique<Lane>(workers.pool_->context)) {}
Strand::~Strand() = default;

void Strand::Post(std::function<void()> task) { asio::post(lane_->strand, std::move(task)); }

void Strand::PostAt(int64_t monotonic_ns, std::function<void()> task) {
  lane_->timer.expires_at(MonotonicTimePoint(monotonic_ns));
  lane_->timer.async_wait([task = std::move(task)](const boost::system::error_code& cancelled) {
    if (!cancelled) task();
  });
}

}  // namespace mirrorlab::server
