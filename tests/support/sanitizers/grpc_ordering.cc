// Debian's gRPC is not instrumented, so the thread sanitizer cannot see that starting an operation happens before its
// completion. This tells it exactly that, tag by tag, and hides no race between our own threads.

#include <dlfcn.h>
#include <grpc/grpc.h>
#include <sanitizer/tsan_interface.h>

#include <array>
#include <memory>

#define MIRRORLAB_REAL(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function))

grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t nops, void* tag, void* reserved) {
  static const auto real = MIRRORLAB_REAL(grpc_call_start_batch);
  __tsan_release(tag);
  return real(call, ops, nops, tag, reserved);
}

grpc_event grpc_completion_queue_next(grpc_completion_queue* cq, gpr_timespec deadline, void* reserved) {
  static const auto real = MIRRORLAB_REAL(grpc_completion_queue_next);
  const grpc_event event = real(cq, deadline, reserved);
  if (event.type == GRPC_OP_COMPLETE) __tsan_acquire(event.tag);
  return event;
}

// The rest has no public header, and follows gRPC 1.51.
#define MIRRORLAB_EXECUTOR_RUN \
  "_ZN9grpc_core8Executor3RunEP12grpc_closureN4absl7debian36StatusENS_12ExecutorTypeENS_15ExecutorJobTypeE"
#define MIRRORLAB_SCHEDULE_ON_DONE "_ZN4grpc8internal18ServerCallbackCall14ScheduleOnDoneEb"

struct Closure {
  void* next;
  void (*run)(void* argument, void* status);
  void* argument;
  std::array<void*, 8> rest;
};

/// A reactor's OnDone and OnCancel run on the executor, after what came before the handover.
void ExecutorRun(Closure* closure, void* status, int type, int job) asm(MIRRORLAB_EXECUTOR_RUN);
[[gnu::no_sanitize_thread]] void ExecutorRun(Closure* closure, void* status, int type, int job) {
  const auto real = reinterpret_cast<decltype(&ExecutorRun)>(dlsym(RTLD_NEXT, MIRRORLAB_EXECUTOR_RUN));
  struct Handover {
    Closure outer;
    Closure inner;
  };
  auto* handover = new Handover{.inner = {.run = closure->run, .argument = closure->argument}};
  handover->outer.argument = handover;
  handover->outer.run = [](void* argument, void* run_status) {
    __tsan_acquire(argument);
    const Closure inner = std::unique_ptr<Handover>(static_cast<Handover*>(argument))->inner;
    inner.run(inner.argument, run_status);
  };
  __tsan_release(handover);
  real(&handover->outer, status, type, job);
}

/// The library may take the last of a call's references itself. Their count follows the vtable and one int.
void ScheduleOnDone(char* call, bool at_once) asm(MIRRORLAB_SCHEDULE_ON_DONE);
void ScheduleOnDone(char* call, bool at_once) {
  static const auto real = reinterpret_cast<decltype(&ScheduleOnDone)>(dlsym(RTLD_NEXT, MIRRORLAB_SCHEDULE_ON_DONE));
  __tsan_acquire(call + sizeof(void*) + sizeof(int));
  real(call, at_once);
}
