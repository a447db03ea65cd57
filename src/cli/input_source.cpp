#include "cli/input_source.h"

#include <fmt/core.h>

#include <mutex>
#include <utility>

#include "audio/audio_host.h"
#include "audio/system_backend.h"
#include "cli/console.h"
#include "cli/stop.h"
#include "engine/capture.h"
#include "engine/format_keeper.h"
#include "engine/gap_finder.h"

namespace twiddle::cli {
namespace {

/// Nobody hears this stream, so it can afford a buffer that rides out a busy moment.
constexpr double kListeningBufferSeconds = 0.04;
constexpr double kInputStartSeconds = 5;

class InputSource final : public SoundSource {
public:
  explicit InputSource(const SourceOptions& options)
      : limit_(options.duration_seconds ? std::optional(*options.duration_seconds + 2) : std::nullopt),
        fills_gaps_(options.fills_gaps) {
    host_.add_listener(command_wakeup());
    host_.request(Direction::kInput,
                  StreamRequest{options.input, kListeningBufferSeconds, [this](const StreamInfo& info) {
                                  const std::lock_guard lock(mutex_);
                                  newest_feed_ = std::make_shared<StreamFeed>(info.format, command_wakeup());
                                  return std::make_shared<Capture>(*backend_, newest_feed_);
                                }});
    StreamStatus status;
    for (const RunLimit patience(kInputStartSeconds); !status.has_run;
         status = host_.status(Direction::kInput)) {
      if (status.is_in_trouble())
        throw std::runtime_error(status.problem + (options.input.empty() ? " Or try --demo." : ""));
      if (patience.is_reached())
        throw std::runtime_error("the input did not start. Restarting the sound server may help.");
      patience.sleep();
    }
    feed_ = newest_feed();
    first_format_ = feed_->layout();
    gaps_ = GapFinder(first_format_);
    limit_.restart();
    begin(status.info.device_name, feed_->layout(), true, options);
  }

private:
  std::shared_ptr<StreamFeed> newest_feed() {
    const std::lock_guard lock(mutex_);
    return newest_feed_;
  }

  std::span<const float> read() override {
    for (bool is_over = false;;) {
      if (const std::span<const float> frames = next_of_passage(); !frames.empty()) return frames;
      if (std::optional<LivePassage> passage = gaps_.take()) {
        passage_ = std::move(*passage);
      } else if (is_over) {
        break;
      } else if (limit_.is_reached()) {
        gaps_.finish();
        is_over = true;
      } else {
        listen();
      }
    }
    if (!has_heard_)
      throw std::runtime_error("no sound came from \"" + name() + "\". Choose another input with --input.");
    return {};
  }

  /// Its silence block by block, then its sound.
  std::span<const float> next_of_passage() {
    const size_t channels = first_format_.channels;
    if (fills_gaps_ && passage_.lost_frames > 0) {
      const size_t count = std::min(passage_.lost_frames, kLiveBlockSamples / channels);
      passage_.lost_frames -= count;
      handed_out_.assign(count * channels, 0.0F);
    } else {
      handed_out_ = std::exchange(passage_, {}).frames;
    }
    return handed_out_;
  }

  /// Takes one piece of sound, or sleeps until there may be one.
  void listen() {
    const std::shared_ptr<StreamFeed> newest = newest_feed();
    if (Piece piece = feed_->read(block_); !piece.frames.empty()) {
      silence_broken_samples(piece.frames);
      has_heard_ = true;
      if (keeper_) piece = keeper_->convert(piece);
      if (!piece.frames.empty()) gaps_.push(piece.frames, piece.timing);
      return;
    }
    if (newest != feed_) return change_to(newest);
    const StreamStatus status = host_.status(Direction::kInput);
    if (std::exchange(is_in_trouble_, status.is_in_trouble()) != status.is_in_trouble())
      warn(is_in_trouble_ ? status.problem : "the input is back, after a gap");
    limit_.sleep(status.is_open() ? kWatchdogSeconds : kUntilWoken);
  }

  void change_to(const std::shared_ptr<StreamFeed>& feed) {
    feed_ = feed;
    keeper_.reset();
    const StreamFormat format = feed->layout();
    if (format == first_format_) return;
    keeper_.emplace(format, first_format_);
    warn(
        fmt::format("the input now has {} channel{} at {:.0f} Hz, and is converted to the {} at {:.0f} Hz "
                    "that it began with",
                    format.channels, format.channels == 1 ? "" : "s", format.rate_hz, first_format_.channels,
                    first_format_.rate_hz));
  }

  void report_at_end() override {
    const uint64_t count = std::max<uint64_t>(host_.status(Direction::kInput).dropouts, gaps_.gap_count());
    if (count == 0) return;
    warn(fmt::format(
        "{} dropout{}: {} was lost, since the computer was too busy or the input was away", count,
        count == 1 ? "" : "s",
        gaps_.gap_count() > 0 ? fmt::format("{:.3f} s of sound", gaps_.gap_seconds()) : "some sound"));
  }

  RunLimit limit_;  ///< --duration counts sound; this ends the run if the sound stops coming.
  const bool fills_gaps_;
  bool has_heard_ = false;
  bool is_in_trouble_ = false;
  StreamFormat first_format_;
  std::shared_ptr<StreamFeed> feed_;
  std::optional<FormatKeeper> keeper_;
  std::vector<float> block_ = std::vector<float>(kLiveBlockSamples);
  GapFinder gaps_{StreamFormat()};
  LivePassage passage_;
  std::vector<float> handed_out_;

  std::mutex mutex_;
  std::shared_ptr<StreamFeed> newest_feed_;
  const std::shared_ptr<DeviceBackend> backend_ = make_system_backend();
  AudioHost host_{backend_};
};

}  // namespace

std::unique_ptr<SoundSource> open_input_source(const SourceOptions& options) {
  return std::make_unique<InputSource>(options);
}

}  // namespace twiddle::cli
