#include <fmt/core.h>

#include <thread>

#include "analysis/peak_meter.h"
#include "base/paths.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/live_screen.h"
#include "cli/sound_source.h"
#include "cli/stop.h"
#include "engine/recording.h"

namespace twiddle::cli {
namespace {

/// One take: its file, its clock and its meter.
class RecordRun {
public:
  RecordRun(const std::filesystem::path& path, const SoundSource& source)
      : layout_(source.format().rate_hz, source.speakers()), meter_(layout_), recording_(path, layout_, {}) {}

  bool has_failed() const { return !recording_.state().problem.empty(); }

  void write(std::span<const float> frames) {
    // The silence of a long gap comes all at once, and must not crowd out the sound that follows it.
    if (std::ranges::all_of(frames, [](float sample) { return sample == 0; }))
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    block_.assign(frames.begin(), frames.end());
    recording_.write(layout_, {.frames = block_});
    frame_count_ += frames.size() / layout_.channels;
    meter_.push(frames);
    const bool has_clipped = clipped_samples_ > 0;
    clipped_samples_ +=
        std::ranges::count_if(frames, [](float sample) { return std::abs(sample) >= kFullScale; });
    if (!has_clipped && clipped_samples_ > 0) warn("the input clips. Turn it down.");
    if (seconds() >= shown_seconds_ + kStatusSeconds) show_time_and_level();
  }

  void fill_to(uint64_t wanted_frames) {
    if (frame_count_ >= wanted_frames) return;
    warn(fmt::format("the input was away at the end, so the last {:.3f} s are silence",
                     (wanted_frames - frame_count_) / layout_.rate_hz));
    recording_.write(layout_, {.timing = {.dropped_frames = wanted_frames - frame_count_}});
    filled_seconds_ = (wanted_frames - frame_count_) / layout_.rate_hz;
  }

  void finish() {
    recording_.stop();
    show_status("");
    const RecordingState state = recording_.state();
    if (!state.problem.empty()) {
      throw std::runtime_error(
          fmt::format("the recording ended after {:.1f} s: {}", state.seconds, state.problem));
    }
    if (const double lost_seconds = state.gap_seconds - filled_seconds_; lost_seconds > 0.5 / layout_.rate_hz)
      warn(fmt::format("the disk was too slow, so silence stands in for {:.3f} s of sound", lost_seconds));
    if (clipped_samples_ > 0) warn(fmt::format("clipped samples: {}", clipped_samples_));
    note(fmt::format("recorded {:.1f} s to {}", state.seconds, state.path.string()));
  }

private:
  static constexpr double kStatusSeconds = 0.1;
  static constexpr double kMeterRangeDb = 60;

  double seconds() const { return frame_count_ / layout_.rate_hz; }

  void show_time_and_level() {
    shown_seconds_ = seconds();
    const auto whole = static_cast<uint64_t>(shown_seconds_);
    const double peak_db = std::ranges::max(meter_.peaks_db());
    show_status(fmt::format("● {}:{:02}:{:02}  {} {}  Ctrl-C stops", whole / 3600, whole / 60 % 60,
                            whole % 60, bar_of(1 + peak_db / kMeterRangeDb, 24),
                            peak_db > kSilenceDb ? fmt::format("{:5.1f} dBFS", peak_db) : "    silent"));
  }

  SoundLayout layout_;
  PeakMeter meter_;
  Recording recording_;
  std::vector<float> block_;
  uint64_t frame_count_ = 0;
  uint64_t clipped_samples_ = 0;
  double shown_seconds_ = 0;
  double filled_seconds_ = 0;
};

class RecordCommand final : public Command {
  Manual manual() const override {
    return {
        "record",
        "Record the input to a file",
        {"twiddle record take.wav", "twiddle record interview.flac --input USB --channel 1 --duration 600"}};
  }

  void declare(Flags& flags) override {
    flags.text({"OUT", "FILE", "A .wav or .flac file, which gets 24 bits"}, output_).is_required = true;
    source_.declare_live(flags);
    flags.force(if_exists_);
  }

  void run() override {
    source_.fills_gaps = true;
    source_.check();
    if (!has_extension(output_, {".wav", ".flac"}))
      throw std::runtime_error(
          fmt::format("cannot record to {}: end its name in .wav or .flac", output_.string()));
    require_free_output();
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    // The file is made only once there is sound, so that a start that fails replaces nothing.
    std::span<const float> frames = source->next();
    if (frames.empty())
      throw std::runtime_error("nothing was recorded: it was stopped before any sound came");
    require_free_output();
    RecordRun take(output_, *source);
    for (; !frames.empty() && !take.has_failed(); frames = source->next()) take.write(frames);
    if (source_.duration_seconds && !stop_requested() && !take.has_failed())
      take.fill_to(source->format().frames_in(*source_.duration_seconds));
    take.finish();
  }

  void require_free_output() const { const OutputFile trial(output_, if_exists_); }

  std::filesystem::path output_;
  SourceOptions source_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> record_command() {
  return std::make_unique<RecordCommand>();
}

}  // namespace twiddle::cli
