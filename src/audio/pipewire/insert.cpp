#include "audio/pipewire/insert.h"

#include <unistd.h>

#include <algorithm>
#include <future>
#include <utility>

#include "audio/alarm.h"
#include "audio/pipewire/claim_guard.h"
#include "audio/pipewire/connection.h"
#include "audio/pipewire/filter.h"
#include "audio/pipewire/registry.h"
#include "base/realtime_priority.h"

namespace twiddle::pipewire {
namespace {

using Standing = InsertState::Standing;
using Clock = Alarm::Clock;

/// A fade takes 16 ms and a cycle; this is for an output that no longer runs.
constexpr std::chrono::milliseconds kFadePatience{250};

/// The session manager names a new default within milliseconds of losing an output. Meanwhile the programs
/// wait in our sink, rather than being heard unequalized.
constexpr std::chrono::milliseconds kNewDefaultPatience{500};
constexpr std::chrono::milliseconds kLinkPatience{3000};
constexpr std::chrono::milliseconds kRetryPause{1000};
constexpr double kGreetingSeconds = 1;
constexpr double kFarewellSeconds = 0.3;

bool is_same_sink(const Sink& first, const Sink& second) {
  return first.serial == second.serial && first.channels == second.channels &&
         first.output.key == second.output.key;
}

/// A new output gets a new filter, with its own channels and curve. The old one fades out and holds the
/// programs until the new one is linked, so that none is heard through the wrong curve or none.
class Insert {
public:
  explicit Insert(InsertLink& link)
      : link_(link), registry_(connection_.core(), [this] { has_news_ = true; }) {
    link_.set_bell([this] { connection_.ring(); });
  }
  Insert(const Insert&) = delete;
  Insert& operator=(const Insert&) = delete;
  ~Insert() { link_.set_bell({}); }

  void run(const std::function<bool()>& is_sound_elsewhere) {
    // A new stream must be claimed before the session manager links it, also on a busy computer.
    give_realtime_priority(::gettid());
    // One round for the objects, and one for what each says of itself.
    for (int rounds_left = 2; rounds_left > 0 && is_wanted();) {
      if (connection_.catch_up(kGreetingSeconds)) --rounds_left;
    }
    while (is_wanted()) {
      has_news_ = false;
      alarm_.clear();
      attend();
      if (state_.outputs.empty()) {
        if (is_sound_elsewhere()) return;
        alarm_.set_after(Clock::now(), kRetryPause);
      }
      link_.publish(state_);
      connection_.dispatch(has_news_ ? 0 : alarm_.rest().value_or(-1));
    }
    if (!connection_.is_lost()) leave();
  }

private:
  const Graph& graph() const { return registry_.graph(); }
  bool is_wanted() const { return !link_.is_stopping() && !connection_.is_lost(); }

  void attend() {
    for (const Id link : feedback_links(graph())) registry_.destroy_link(link);
    const std::vector<Sink> sinks = real_sinks(graph());
    state_ = {.host = "PipeWire"};
    for (const Sink& sink : sinks) state_.outputs.push_back(sink.output);
    keep_default_real(sinks);
    try {
      if (!graph().has_session_manager)
        throw std::runtime_error("PipeWire has no session manager. Start WirePlumber.");
      follow(sinks[link_.choose_output(state_.outputs, graph().default_output)]);
      lost_output_at_.reset();
    } catch (const std::runtime_error& error) {
      give_up_soon(error.what());
    }
    route_streams();
    report_filter();
  }

  /// With our sink as the default, the volume keys would miss the speakers.
  void keep_default_real(const std::vector<Sink>& sinks) {
    const auto named = [&](const std::string& name) {
      return std::ranges::find(sinks, name, [](const Sink& sink) { return sink.output.device_id; });
    };
    const bool is_picked = graph().picked_output == kVirtualOutputId;
    if (!is_picked && graph().default_output != kVirtualOutputId) {
      last_default_ = graph().default_output;
    } else if (!sinks.empty()) {
      const auto last = named(last_default_);
      const auto real = last != sinks.end() ? last : std::ranges::max_element(sinks, {}, &Sink::priority);
      registry_.set_default_output(real->output.device_id, is_picked);
    }
  }

  void follow(const Sink& sink) {
    if (next_ && (!is_same_sink(next_->sink(), sink) || next_->is_broken())) {
      if (next_->is_broken() && is_same_sink(next_->sink(), sink))
        fail("PipeWire has ended the equalizer's stream");
      retire(next_);
    }
    if (current_ && !fading_since_ && is_same_sink(current_->sink(), sink) && is_linked_to_output(*current_))
      return;
    if (!failure_.empty() && !alarm_.wait_out(failed_at_, kRetryPause)) throw std::runtime_error(failure_);
    if (current_ && !fading_since_) {
      current_->fade_out();
      fading_since_ = Clock::now();
    }
    if (current_ && !current_->is_silent() && is_linked_to_output(*current_) &&
        !alarm_.wait_out(*fading_since_, kFadePatience))
      return;
    if (!next_) start_filter(sink);
    if (next_->is_ready(graph())) {
      retire(current_);
      current_ = std::move(next_);
      fading_since_.reset();
      failure_.clear();
    } else if (alarm_.wait_out(started_at_, kLinkPatience)) {
      retire(next_);
      fail("the session manager does not link the equalizer to " + sink.output.name);
      throw std::runtime_error(failure_);
    }
  }

  bool is_linked_to_output(const Filter& filter) const {
    return !filter.is_broken() && filter.is_ready(graph());
  }

  void start_filter(Sink sink) {
    const bool takes_over_sound = std::ranges::any_of(
        plans(sink.output.device_id),
        [](const StreamPlan& plan) { return plan.program.is_playing && plan.program.is_equalized; });
    sink.output.layout.rate_hz = rate_hz_;
    try {
      // Designing can take long, so it gets a thread of ordinary priority.
      next_ =
          std::make_unique<Filter>(connection_.core(), sink,
                                   std::async(std::launch::async, link_.options().connect, sink.output).get(),
                                   takes_over_sound, [this] { connection_.ring(); });
    } catch (const std::runtime_error& error) {
      fail(error.what());
      throw;
    }
    started_at_ = Clock::now();
  }

  void fail(const std::string& failure) {
    failure_ = failure;
    failed_at_ = Clock::now();
    alarm_.set_after(failed_at_, kRetryPause);
  }

  void retire(std::unique_ptr<Filter>& filter) {
    if (filter) past_dropouts_ += filter->dropouts();
    filter.reset();
  }

  void give_up_soon(const std::string& problem) {
    if (!lost_output_at_) lost_output_at_ = Clock::now();
    if (!alarm_.wait_out(*lost_output_at_, kNewDefaultPatience)) return;
    retire(next_);
    retire(current_);
    fading_since_.reset();
    state_.standing = Standing::kNoOutput;
    state_.problem = problem;
  }

  std::vector<StreamPlan> plans(const std::string& output) const {
    return plan_streams(graph(), output, link_.excluded());
  }

  void route_streams() {
    // While the output changes, those that we hold stay, and newcomers wait with them.
    const bool is_changing = fading_since_ || lost_output_at_;
    for (StreamPlan& plan : plans(current_ ? current_->sink().output.device_id : "")) {
      if (!plan.claim.empty()) {
        registry_.claim(plan.stream, plan.claim, plan.names_default);
        if (plan.claim != kVirtualOutputId && !guard_) guard_ = start_claim_guard();
      } else if (!is_changing || !current_) {
        registry_.release(plan.stream);
      }
      if (!plan.program.name.empty()) state_.programs.push_back(std::move(plan.program));
    }
    merge_programs(state_.programs);
  }

  void report_filter() {
    state_.dropouts = past_dropouts_;
    if (!current_) return;
    current_->attend();
    rate_hz_ = current_->rate_hz();
    state_.dropouts += current_->dropouts();
    if (fading_since_ || lost_output_at_) return;
    state_.standing = Standing::kActive;
    state_.output = current_->sink().output;
    state_.output.layout.rate_hz = rate_hz_;
    state_.delay_seconds = current_->delay_seconds();
  }

  /// A claim for us that replaced nothing stays: it means nothing without our sink, and clearing it would
  /// make the session manager forget where the user once sent that program.
  void leave() {
    for (const auto& [stream, target] : std::map(graph().targets)) {
      const TargetEntry& entry = target.in_force();
      if (entry.claim != kVirtualOutputId || !entry.value.empty()) registry_.release(stream);
    }
    retire(next_);
    retire(current_);
    connection_.catch_up(kFarewellSeconds);
  }

  InsertLink& link_;
  Connection connection_;
  bool has_news_ = false;
  Registry registry_;
  std::unique_ptr<Filter> current_;
  std::unique_ptr<Filter> next_;  ///< Until it is linked.
  std::unique_ptr<ChildProcess> guard_;
  InsertState state_;
  std::string last_default_;
  std::string failure_;
  double rate_hz_ = SoundLayout().rate_hz;
  uint64_t past_dropouts_ = 0;
  Alarm alarm_;
  std::optional<Clock::time_point> fading_since_;
  std::optional<Clock::time_point> lost_output_at_;
  Clock::time_point started_at_;
  Clock::time_point failed_at_;
};

}  // namespace

void run_insert(InsertLink& link, const std::function<bool()>& is_sound_elsewhere) {
  Insert(link).run(is_sound_elsewhere);
}

}  // namespace twiddle::pipewire
