#include "cli/foreground_system.h"

#include <fmt/core.h>

#include <csignal>
#include <utility>

#include "base/small_heap.h"
#include "cli/console.h"
#include "cli/design_notes.h"
#include "cli/stop.h"
#include "cli/system_curve.h"
#include "service/system_service.h"

namespace twiddle::cli {
namespace {

constexpr double kSystemStartSeconds = 8;

/// --channel: that one plays on the front pair, and the rest are silent.
class OneChannelProcessor final : public InsertProcessor {
public:
  OneChannelProcessor(std::shared_ptr<InsertProcessor> next, size_t channels, size_t channel)
      : next_(std::move(next)), channels_(channels), channel_(channel) {}

  void process(std::span<float> frames) noexcept override {
    for (size_t start = 0; start < frames.size(); start += channels_) {
      const float sample = frames[start + channel_];
      for (size_t c = 0; c < channels_; ++c) frames[start + c] = c < 2 ? sample : 0;
    }
    next_->process(frames);
  }

  bool is_at_rest() const noexcept override { return next_->is_at_rest(); }
  double delay_seconds() const override { return next_->delay_seconds(); }
  void set_rate(double rate_hz) override { next_->set_rate(rate_hz); }

private:
  std::shared_ptr<InsertProcessor> next_;
  size_t channels_;
  size_t channel_;
};

InsertFactory insert_for(const SourceOptions& source) {
  if (!source.channel) return &make_system_insert;
  return [source](SystemInsert::Options options) {
    options.connect = [source, connect = options.connect](const InsertOutput& output) {
      const size_t channel = *source.channel_index(output.layout.channels, output.name);
      return std::make_shared<OneChannelProcessor>(connect(output), output.layout.channels, channel);
    };
    return make_system_insert(std::move(options));
  };
}

/// Tells the user what has changed from one status to the next.
class ForegroundNotes {
public:
  ForegroundNotes(std::string preset_name, SystemCurve curve) : preset_name_(std::move(preset_name)) {
    told_.curve = std::move(curve);
  }

  bool has_sounded() const { return has_sounded_; }

  void tell(const SystemStatus& status) {
    if (!has_sounded_ && !tell_start(status)) return;
    if (!status.insert.problem.empty() && told_.insert.problem.empty()) warn(status.insert.problem);
    if (status.is_active() && std::exchange(is_in_trouble_, false)) note("the sound is back");
    is_in_trouble_ = is_in_trouble_ || !status.insert.problem.empty();
    tell_curve(status);
    if (status.clip_count > 0 && told_.clip_count == 0) warn(kLimiterWarning);
    show_status(fmt::format("{:.0f} ms delay, {} dropouts. Ctrl-C stops.", 1000 * status.insert.delay_seconds,
                            status.insert.dropouts));
    told_ = status;
  }

private:
  bool tell_start(const SystemStatus& status) {
    if (!status.insert.problem.empty()) throw std::runtime_error(status.insert.problem);
    if (!status.design.refusal.empty())
      throw std::runtime_error(fmt::format("{}: {}", preset_name_, status.design.refusal));
    if (!status.is_active() || status.design.is_pending) return false;
    design_notes_.tell(status.design, preset_name_);
    note(fmt::format("System sound → {}, {:.0f} ms delay", status.insert.output.name,
                     1000 * status.insert.delay_seconds));
    has_sounded_ = true;
    told_.pickup_count = status.pickup_count;
    return true;
  }

  void tell_curve(const SystemStatus& status) {
    const StoredCurve& curve = status.curve.curve;
    if (curve.path != told_.curve.curve.path)
      preset_name_ = curve.path.empty() ? curve.name : curve.path.string();
    if (status.pickup_count > told_.pickup_count) {
      note("picked up " + preset_name_);
      try {
        print_notes(read_preset(curve.path, {.shelves = curve.shelves, .skips_plugins = true}));
      } catch (
          const PresetError&) {  // NOLINT(bugprone-empty-catch): it has changed again, and that is told next.
      }
    }
    if (!status.curve_problem.empty() && status.curve_problem != told_.curve_problem)
      warn(status.curve_problem);
    design_notes_.tell(status.design, preset_name_);
  }

  std::string preset_name_;
  DesignNotes design_notes_;
  SystemStatus told_;
  bool has_sounded_ = false;
  bool is_in_trouble_ = false;
};

}  // namespace

void run_system_in_foreground(const EqOptions& eq, const SourceOptions& source, const std::string& output) {
  return_large_blocks_at_once();
  const RunLimit limit(source.duration_seconds);
  const SystemCurve curve = load_system_curve(eq);
  SystemService service({.socket_path = system_socket_path(),
                         .make_insert = insert_for(source),
                         .foreground_curve = curve,
                         .wanted_output = output,
                         .on_news = [] { command_wakeup()->ring(); }});
  ForegroundNotes notes(eq.name(), curve);
  for (const RunLimit start(kSystemStartSeconds); !limit.is_reached() && !service.is_ending();) {
    if (!notes.has_sounded() && start.is_reached())
      throw std::runtime_error("the sound server does not answer.");
    limit.sleep(notes.has_sounded() ? kUntilWoken : start.seconds_left());
    notes.tell(service.status());
  }
  if (const uint64_t dropouts = service.status().insert.dropouts; dropouts > 0)
    note(fmt::format("dropouts: {}.", dropouts));
  std::raise(SIGTERM);  // Which limits the time for tidying up.
}

}  // namespace twiddle::cli
