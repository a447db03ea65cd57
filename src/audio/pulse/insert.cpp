#include "audio/pulse/insert.h"

#include <algorithm>
#include <utility>

#include "audio/alarm.h"
#include "audio/pulse/insert_passage.h"
#include "audio/pulse/insert_routing.h"
#include "audio/pulse/system_guard.h"
#include "audio/pulse/virtual_output.h"

namespace twiddle::pulse {
namespace {

using Standing = InsertState::Standing;
using Clock = Alarm::Clock;

/// A fade and the queue behind it take about 60 ms; this is for an output that no longer runs.
constexpr std::chrono::milliseconds kFadePatience{250};

/// A change of profile takes an output away for a moment. Meanwhile the programs stay in our sink, rather
/// than being heard unequalized.
constexpr std::chrono::milliseconds kOutputPatience{500};
constexpr std::chrono::milliseconds kRetryPause{1000};

constexpr int kTopics = PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SINK_INPUT |
                        PA_SUBSCRIPTION_MASK_SOURCE_OUTPUT | PA_SUBSCRIPTION_MASK_SERVER;

bool is_same_output(const Sink& first, const Sink& second) {
  return first.index == second.index && first.format == second.format &&
         first.output.key == second.output.key;
}

/// At each piece of news it reads the whole scene, and mends what is not as it should be.
class Insert {
public:
  explicit Insert(InsertLink& link) : link_(link) {
    if (server_.state() != PulseConnection::State::kReady)
      throw std::runtime_error("PulseAudio does not answer");
    pa_context_set_subscribe_callback(
        server_.context(),
        [](pa_context*, pa_subscription_event_type_t, uint32_t, void* self) {
          static_cast<Insert*>(self)->has_news_ = true;
        },
        this);
    see_through(server_, pa_context_subscribe(server_.context(), static_cast<pa_subscription_mask_t>(kTopics),
                                              nullptr, nullptr));
    link_.set_bell([this] { bell_.ring(); });
  }
  Insert(const Insert&) = delete;
  Insert& operator=(const Insert&) = delete;
  ~Insert() { link_.set_bell({}); }

  void run() {
    bool is_answering = true;
    while (is_wanted()) {
      has_news_ = false;
      alarm_.clear();
      try {
        attend();
        link_.publish(state_);
        is_answering = true;
      } catch (const NoAnswer&) {
        is_answering = false;
        alarm_.set_after(Clock::now(), kRetryPause);
      }
      await_news();
    }
    try {
      if (is_answering && server_.is_ready() && guard_) withdraw();
    } catch (const NoAnswer&) {
      passage_.reset();  // The guard does the rest when the server is back.
    }
  }

private:
  bool is_wanted() const { return !link_.is_stopping() && server_.is_ready(); }

  void await_news() {
    while (!bell_.take() && !has_news_ && is_wanted() && !alarm_.is_due())
      server_.sleep(bell_.descriptor(), alarm_.rest());
  }

  void attend() {
    const Scene scene = read_scene(server_);
    routing_.observe(scene);
    std::vector<const Sink*> outputs;
    state_.host = "PulseAudio";
    state_.programs = list_programs(scene);
    state_.outputs.clear();
    for (const Sink& sink : scene.sinks) {
      if (!sink.is_real()) continue;
      outputs.push_back(&sink);
      state_.outputs.push_back(sink.output);
    }
    if (guard_ && !outputs.empty() && restore_default(scene, outputs)) return;
    try {
      if (!failure_.empty() && !alarm_.wait_out(failed_at_, kRetryPause)) throw std::runtime_error(failure_);
      if (!guard_) {
        attempt([&] { guard_.emplace(); });
        has_news_ = true;  // The last guard may have been at work until now.
        return;
      }
      const Sink& output = *outputs[link_.choose_output(state_.outputs, scene.default_name)];
      attempt([&] { follow(scene, output); });
      lost_output_at_.reset();
    } catch (const std::runtime_error& error) {
      give_up_soon(scene, error.what());
    }
  }

  /// What fails here is not tried again at once.
  template <class Work>
  void attempt(const Work& work) {
    try {
      work();
      failure_.clear();
    } catch (const std::runtime_error& error) {
      failure_ = error.what();
      failed_at_ = Clock::now();
      alarm_.set_after(failed_at_, kRetryPause);
      throw;
    }
  }

  /// With our sink as the default, the volume keys would miss the speakers. Returns whether it was.
  bool restore_default(const Scene& scene, const std::vector<const Sink*>& outputs) {
    if (!scene.default_name.starts_with(kVirtualOutputId)) {
      last_default_ = scene.default_name;
      return false;
    }
    const Sink* real = *std::ranges::max_element(outputs, {}, [&](const Sink* sink) {
      return std::pair(sink->name() == last_default_, sink->is_hardware);
    });
    see_through(server_,
                pa_context_set_default_sink(server_.context(), real->name().c_str(), nullptr, nullptr));
    return true;
  }

  void follow(const Scene& scene, const Sink& output) {
    const Sink* ours = scene.sink_named(kVirtualOutputId);
    if (passage_ && !fading_since_ && !is_same_output(passage_->output(), output)) {
      passage_->fade_out();
      fading_since_ = Clock::now();
    }
    if (passage_ &&
        (passage_->has_ended() || (fading_since_ && alarm_.wait_out(*fading_since_, kFadePatience)))) {
      const bool was_refused = !fading_since_ && !passage_->is_open();
      close_passage();
      if (was_refused) throw std::runtime_error("the sound server refuses to play on " + output.output.name);
      has_news_ = true;  // The scene may be older than the passage's end.
    } else if (!passage_) {
      open_passage(scene, output, ours);
    } else if (!fading_since_ && passage_->is_open()) {
      route(scene, output);
      if (ours != nullptr && !ours->is_at_full_volume) restore_volume(*ours);
      state_.standing = Standing::kActive;
      state_.problem.clear();
      state_.output = output.output;
      state_.delay_seconds = passage_->delay_seconds();
      state_.dropouts = past_dropouts_ + passage_->dropouts();
    }
  }

  void open_passage(const Scene& scene, const Sink& output, const Sink* ours) {
    std::shared_ptr<InsertProcessor> processor = link_.options().connect(output.output);
    if (ours == nullptr || ours->format != output.format) renew_virtual_output(server_, output.format);
    const bool takes_over_sound =
        std::ranges::any_of(scene.players, [](const Player& player) { return player.program.is_playing; });
    passage_ = std::make_unique<Passage>(output, std::move(processor), takes_over_sound, bell_);
  }

  void close_passage() {
    if (passage_) past_dropouts_ += passage_->dropouts();
    passage_.reset();
    fading_since_.reset();
  }

  void route(const Scene& scene, const Sink& output) {
    // Each move comes back as news, so one that the server refuses is not tried in a circle.
    carry_out(routing_.plan(scene, &output, link_.excluded()));
    passage_->attend(is_anything_playing_into_us(scene));
    remove_empty_waiting_room(server_, scene);
  }

  void carry_out(const std::vector<Routing::Move>& moves) {
    for (const auto& [player, sink] : moves) {
      if (sink.empty()) {
        see_through(server_, pa_context_kill_sink_input(server_.context(), player, nullptr, nullptr));
      } else {
        move_player(server_, player, sink);
      }
    }
  }

  /// The volume is the real output's; ours would be a second one that nobody looks for.
  void restore_volume(const Sink& ours) {
    pa_cvolume full{};
    pa_cvolume_reset(&full, ours.format.positions.size());
    see_through(server_,
                pa_context_set_sink_volume_by_index(server_.context(), ours.index, &full, nullptr, nullptr));
    see_through(server_,
                pa_context_set_sink_mute_by_index(server_.context(), ours.index, 0, nullptr, nullptr));
  }

  void give_up_soon(const Scene& scene, const std::string& problem) {
    if (guard_ && std::ranges::any_of(scene.sinks, &Sink::is_ours)) {
      if (!lost_output_at_) lost_output_at_ = Clock::now();
      if (!alarm_.wait_out(*lost_output_at_, kOutputPatience)) return;
      withdraw();
    }
    close_passage();
    state_.standing = Standing::kNoOutput;
    state_.problem = problem;
    state_.output = {};
    state_.delay_seconds = 0;
  }

  void withdraw() {
    carry_out(routing_.plan(read_scene(server_), nullptr, {}));
    close_passage();
    remove_virtual_outputs(server_);
  }

  InsertLink& link_;
  Bell bell_;
  PulseConnection server_;
  std::optional<SystemGuard> guard_;  ///< Without it, any sink of ours is another instance's.
  std::unique_ptr<Passage> passage_;
  Routing routing_;
  InsertState state_;
  bool has_news_ = false;
  std::string last_default_;
  std::string failure_;
  uint64_t past_dropouts_ = 0;
  Alarm alarm_;
  std::optional<Clock::time_point> fading_since_;
  std::optional<Clock::time_point> lost_output_at_;
  Clock::time_point failed_at_;
};

}  // namespace

void run_insert(InsertLink& link) {
  Insert(link).run();
}

}  // namespace twiddle::pulse
