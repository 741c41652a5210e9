// Gives a process another machine's clocks:
//
//   monotonic = real * (1 + MIRRORLAB_TEST_CLOCK_PPM / 1e6) + MIRRORLAB_TEST_CLOCK_OFFSET_S
//   wall      = real + the seconds in the file MIRRORLAB_TEST_WALL_FILE, which is read every 50 ms
//
// Processes with the same settings share a monotonic clock, as on one machine. Keep the offset positive, or the clock
// may be negative. Absolute deadlines are translated back for the kernel; relative waits are left as they are.

#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <cmath>
#include <cstdarg>
#include <cstdint>
#include <ctime>

#include "common/base/units.h"
#include "tests/support/shims/interpose.h"

namespace {

using mirrorlab::kSecondNs;

int64_t ToNs(const timespec& time) { return time.tv_sec * kSecondNs + time.tv_nsec; }

timespec ToTimespec(int64_t time_ns) {
  const int64_t rest_ns = (time_ns % kSecondNs + kSecondNs) % kSecondNs;
  return {(time_ns - rest_ns) / kSecondNs, rest_ns};
}

int64_t RealNs(clockid_t clock) {
  timespec now{};
  MIRRORLAB_REAL(clock_gettime)(clock, &now);
  return ToNs(now);
}

double Setting(std::atomic<double>& cache, const char* variable) {
  if (std::isnan(cache.load())) {
    const char* text = std::getenv(variable);
    cache = text == nullptr ? 0 : std::strtod(text, nullptr);
  }
  return cache;
}

int64_t WallShiftNs() {
  static constinit std::atomic<int64_t> shift_ns = 0, read_again_ns = 0;
  const int64_t now_ns = RealNs(CLOCK_MONOTONIC);
  if (now_ns >= read_again_ns) {
    std::array<char, 64> text{};
    if (!mirrorlab::test::ReadControlFile("MIRRORLAB_TEST_WALL_FILE", text)) {
      shift_ns = 0;
    } else if (text[0] != '\0') {  // An empty file is being rewritten.
      shift_ns = mirrorlab::ToNanoseconds(std::strtod(text.data(), nullptr));
    }
    read_again_ns = now_ns + 50 * mirrorlab::kMillisecondNs;
  }
  return shift_ns;
}

/// The false clock is real * (1 + drift) + offset_ns.
struct Falsehood {
  int64_t offset_ns = 0;
  double drift = 0;
};

Falsehood FalsehoodOf(clockid_t clock) {
  static constinit std::atomic<double> offset_s = NAN, ppm = NAN;
  switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
      return {WallShiftNs()};
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_BOOTTIME:
      return {mirrorlab::ToNanoseconds(Setting(offset_s, "MIRRORLAB_TEST_CLOCK_OFFSET_S")),
              Setting(ppm, "MIRRORLAB_TEST_CLOCK_PPM") / 1e6};
    default:
      return {};
  }
}

/// A deadline on the false clock, as one on the real clock.
timespec RealDeadline(clockid_t clock, const timespec& deadline) {
  constexpr int64_t kNeverS = 8'000'000'000;
  if (deadline.tv_sec > kNeverS || deadline.tv_sec < -kNeverS) return deadline;
  const auto [offset_ns, drift] = FalsehoodOf(clock);
  const int64_t scaled_ns = ToNs(deadline) - offset_ns;
  const int64_t real_ns = scaled_ns - std::llround(static_cast<double>(scaled_ns) * drift / (1 + drift));
  return ToTimespec(std::max<int64_t>(real_ns, 1));  // Zero would disarm a timer.
}

constinit std::array<std::atomic<clockid_t>, 1 << 16> timer_clocks{};

}  // namespace

extern "C" {

int clock_gettime(clockid_t clock, timespec* now) noexcept {
  if (MIRRORLAB_REAL(clock_gettime)(clock, now) != 0) return -1;
  const auto [offset_ns, drift] = FalsehoodOf(clock);
  *now = ToTimespec(ToNs(*now) + offset_ns + std::llround(static_cast<double>(ToNs(*now)) * drift));
  return 0;
}

int gettimeofday(timeval* now, void* /*zone*/) noexcept {
  const timespec wall = ToTimespec(RealNs(CLOCK_REALTIME) + WallShiftNs());
  *now = {wall.tv_sec, wall.tv_nsec / 1000};
  return 0;
}

time_t time(time_t* copy) noexcept {
  const time_t now = (RealNs(CLOCK_REALTIME) + WallShiftNs()) / kSecondNs;
  if (copy != nullptr) *copy = now;
  return now;
}

int clock_nanosleep(clockid_t clock, int flags, const timespec* time, timespec* left) {
  const timespec real = (flags & TIMER_ABSTIME) != 0 ? RealDeadline(clock, *time) : *time;
  return MIRRORLAB_REAL(clock_nanosleep)(clock, flags, &real, left);
}

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                           const timespec* deadline) {
  const timespec real = RealDeadline(clock, *deadline);
  return MIRRORLAB_REAL(pthread_cond_clockwait)(condition, mutex, clock, &real);
}

int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* deadline) {
  // glibc keeps the condition's clock in this bit, and has no call that reads it.
  const bool monotonic = (__atomic_load_n(&condition->__data.__wrefs, __ATOMIC_RELAXED) & 2) != 0;
  const timespec real = RealDeadline(monotonic ? CLOCK_MONOTONIC : CLOCK_REALTIME, *deadline);
  return MIRRORLAB_REAL(pthread_cond_timedwait)(condition, mutex, &real);
}

int pthread_mutex_clocklock(pthread_mutex_t* mutex, clockid_t clock, const timespec* deadline) noexcept {
  const timespec real = RealDeadline(clock, *deadline);
  return MIRRORLAB_REAL(pthread_mutex_clocklock)(mutex, clock, &real);
}

int sem_clockwait(sem_t* semaphore, clockid_t clock, const timespec* deadline) {
  const timespec real = RealDeadline(clock, *deadline);
  return MIRRORLAB_REAL(sem_clockwait)(semaphore, clock, &real);
}

int sem_timedwait(sem_t* semaphore, const timespec* deadline) {
  return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

int timerfd_create(clockid_t clock, int flags) noexcept {
  const int timer = MIRRORLAB_REAL(timerfd_create)(clock, flags);
  if (timer >= 0) timer_clocks[timer % timer_clocks.size()] = clock;
  return timer;
}

int timerfd_settime(int timer, int flags, const itimerspec* setting, itimerspec* before) noexcept {
  itimerspec real = *setting;
  const bool armed = real.it_value.tv_sec != 0 || real.it_value.tv_nsec != 0;
  if (armed && (flags & TFD_TIMER_ABSTIME) != 0) {
    real.it_value = RealDeadline(timer_clocks[timer % timer_clocks.size()], real.it_value);
  }
  return MIRRORLAB_REAL(timerfd_settime)(timer, flags, &real, before);
}

// Abseil and libstdc++ wait on futexes through this, and gRPC can read the clock through it.
long syscall(long number, ...) noexcept {
  std::array<void*, 6> words{};
  va_list arguments;
  va_start(arguments, number);
  for (void*& word : words) word = va_arg(arguments, void*);
  va_end(arguments);
  const auto integer = [&](int index) { return static_cast<int>(reinterpret_cast<intptr_t>(words[index])); };
  if (number == SYS_clock_gettime) return clock_gettime(integer(0), static_cast<timespec*>(words[1]));
  timespec real{};
  if (number == SYS_futex && (integer(1) & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET && words[3] != nullptr) {
    const clockid_t clock = (integer(1) & FUTEX_CLOCK_REALTIME) != 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    real = RealDeadline(clock, *static_cast<const timespec*>(words[3]));
    words[3] = &real;
  }
  return MIRRORLAB_REAL(syscall)(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
}
