#pragma once

#include <sys/types.h>

namespace twiddle {

enum class PriorityGrant { kRefused, kDirect, kThroughRtkit };

/// Gives a thread of this process real-time priority: directly where that is allowed, else through rtkit.
/// One that has it already keeps its own. `thread_id` is what ::gettid() gives on that thread.
///
/// For a control thread, never the audio thread: it may wait half a second for the system bus.
///
/// rtkit serves only a process that the kernel may kill when such a thread computes for long without a
/// pause. So from then on SIGXCPU, which comes before that, puts those threads back to ordinary priority.
PriorityGrant give_realtime_priority(pid_t thread_id);

}  // namespace twiddle
