#include "base/realtime_priority.h"

#include <dbus/dbus.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <memory>
#include <optional>

#include "base/deadline.h"

namespace twiddle {
namespace {

/// Under the sound server's own threads, which must be able to interrupt ours. PulseAudio's have 5.
constexpr int kAudioPriority = 4;

constexpr double kBusPatienceSeconds = 0.5;
constexpr const char* kRtkitName = "org.freedesktop.RealtimeKit1";
constexpr const char* kRtkitPath = "/org/freedesktop/RealtimeKit1";

using BusMessage = std::unique_ptr<DBusMessage, void (*)(DBusMessage*)>;

BusMessage bus_call(const char* name, const char* path, const char* interface, const char* method) {
  return {dbus_message_new_method_call(name, path, interface, method), &dbus_message_unref};
}

/// One short talk with rtkit. libdbus's own blocking calls would wait for a frozen bus without end.
class RtkitTalk {
public:
  RtkitTalk() {
    const char* address = std::getenv("DBUS_SYSTEM_BUS_ADDRESS");
    bus_.reset(dbus_connection_open_private(
        address != nullptr ? address : "unix:path=/var/run/dbus/system_bus_socket", nullptr));
    ask(bus_call(DBUS_SERVICE_DBUS, DBUS_PATH_DBUS, DBUS_INTERFACE_DBUS, "Hello"));
  }

  template <class Number>
  std::optional<Number> property(const char* name, int bus_type) {
    const BusMessage answer = ask(bus_call(kRtkitName, kRtkitPath, DBUS_INTERFACE_PROPERTIES, "Get"),
                                  DBUS_TYPE_STRING, &kRtkitName, DBUS_TYPE_STRING, &name);
    DBusMessageIter variant;
    if (!answer || dbus_message_iter_init(answer.get(), &variant) == 0 ||
        dbus_message_iter_get_arg_type(&variant) != DBUS_TYPE_VARIANT)
      return std::nullopt;
    DBusMessageIter content;
    dbus_message_iter_recurse(&variant, &content);
    if (dbus_message_iter_get_arg_type(&content) != bus_type) return std::nullopt;
    Number value = 0;
    dbus_message_iter_get_basic(&content, &value);
    return value;
  }

  bool make_realtime(dbus_uint64_t thread_id, dbus_uint32_t priority) {
    return ask(bus_call(kRtkitName, kRtkitPath, kRtkitName, "MakeThreadRealtime"), DBUS_TYPE_UINT64,
               &thread_id, DBUS_TYPE_UINT32, &priority) != nullptr;
  }

private:
  static void hang_up(DBusConnection* bus) {
    dbus_connection_close(bus);
    dbus_connection_unref(bus);
  }

  /// Null for an error, or for no answer in time.
  template <class... Arguments>
  BusMessage ask(const BusMessage& call, Arguments... arguments) {
    BusMessage answer(nullptr, &dbus_message_unref);
    dbus_uint32_t serial = 0;
    if (!bus_ || !call || dbus_message_append_args(call.get(), arguments..., DBUS_TYPE_INVALID) == 0 ||
        dbus_connection_send(bus_.get(), call.get(), &serial) == 0)
      return answer;
    while (!answer || dbus_message_get_reply_serial(answer.get()) != serial) {
      answer.reset(dbus_connection_pop_message(bus_.get()));
      const int wait_ms = deadline_.milliseconds_left();
      if (wait_ms <= 0 || (!answer && dbus_connection_read_write(bus_.get(), wait_ms) == 0))
        return {nullptr, &dbus_message_unref};
    }
    if (dbus_message_get_type(answer.get()) != DBUS_MESSAGE_TYPE_METHOD_RETURN) answer.reset();
    return answer;
  }

  const Deadline deadline_{kBusPatienceSeconds};
  std::unique_ptr<DBusConnection, void (*)(DBusConnection*)> bus_{nullptr, &hang_up};
};

/// The latest, for the signal handler: it may run on any thread. Far more than are alive at once.
std::array<std::atomic<pid_t>, 32> raised_threads{};
std::atomic<size_t> raised_count{0};

/// The warning comes half-way to the kill.
bool limit_busy_time(rlim_t most_microseconds) {
  rlimit limit{};
  ::getrlimit(RLIMIT_RTTIME, &limit);
  limit.rlim_max = std::min(limit.rlim_max, most_microseconds);
  limit.rlim_cur = limit.rlim_max / 2;
  return ::setrlimit(RLIMIT_RTTIME, &limit) == 0;
}

void lower_raised_threads(int /*signal*/) {
  const int interrupted_errno = errno;
  const sched_param ordinary{};
  ::sched_setscheduler(0, SCHED_OTHER | SCHED_RESET_ON_FORK, &ordinary);
  for (const std::atomic<pid_t>& raised : raised_threads) {
    if (const pid_t thread_id = raised; thread_id != 0 && ::tgkill(::getpid(), thread_id, 0) == 0)
      ::sched_setscheduler(thread_id, SCHED_OTHER | SCHED_RESET_ON_FORK, &ordinary);
  }
  limit_busy_time(RLIM_INFINITY);  // The kernel moves the warning a second on each time that it gives it.
  errno = interrupted_errno;
}

bool raise_directly(pid_t thread_id) {
  const int policy = ::sched_getscheduler(thread_id) & ~SCHED_RESET_ON_FORK;
  if (policy == SCHED_FIFO || policy == SCHED_RR) return true;
  rlimit allowed{};
  ::getrlimit(RLIMIT_RTPRIO, &allowed);
  const bool is_capped = allowed.rlim_cur > 0 && allowed.rlim_cur < kAudioPriority;
  const sched_param urgent{.sched_priority = is_capped ? static_cast<int>(allowed.rlim_cur) : kAudioPriority};
  return ::sched_setscheduler(thread_id, SCHED_FIFO | SCHED_RESET_ON_FORK, &urgent) == 0;
}

bool raise_through_rtkit(pid_t thread_id) {
  RtkitTalk rtkit;
  const auto most_priority = rtkit.property<dbus_int32_t>("MaxRealtimePriority", DBUS_TYPE_INT32);
  const auto most_microseconds = rtkit.property<dbus_int64_t>("RTTimeUSecMax", DBUS_TYPE_INT64);
  if (!most_priority || !most_microseconds || *most_priority <= 0 || *most_microseconds <= 0) return false;

  struct sigaction on_warning {};
  on_warning.sa_handler = &lower_raised_threads;
  on_warning.sa_flags = SA_RESTART;
  ::sigaction(SIGXCPU, &on_warning, nullptr);
  raised_threads[raised_count++ % raised_threads.size()] = thread_id;
  return limit_busy_time(*most_microseconds) &&
         rtkit.make_realtime(thread_id, std::min(kAudioPriority, *most_priority));
}

}  // namespace

PriorityGrant give_realtime_priority(pid_t thread_id) {
  if (::tgkill(::getpid(), thread_id, 0) != 0) return PriorityGrant::kRefused;  // It has ended.
  if (raise_directly(thread_id)) return PriorityGrant::kDirect;
  return raise_through_rtkit(thread_id) ? PriorityGrant::kThroughRtkit : PriorityGrant::kRefused;
}

}  // namespace twiddle
