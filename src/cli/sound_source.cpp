#include "cli/sound_source.h"

#include <fmt/core.h>

#include <mutex>
#include <thread>
#include <utility>

#include "audio/audio_host.h"
#include "cli/console.h"
#include "cli/progress.h"
#include "cli/stop.h"
#include "engine/capture.h"
#include "formats/audio_reader.h"

namespace twiddle::cli {
namespace {

constexpr std::chrono::milliseconds kLivePollPeriod{8};
constexpr size_t kLiveBlockSamples = 32768;

/// Nobody hears this stream, so it can afford a buffer that rides out a busy moment.
constexpr double kListeningBufferSeconds = 0.04;
constexpr double kPatienceSeconds = 5;

class FileSource final : public SoundSource {
public:
  explicit FileSource(const SourceOptions& options) : reader_(options.file) {
    begin(options.file.string(), reader_.info().format, false, options);
  }

  std::optional<uint64_t> expected_frames() const override { return reader_.info().expected_frames; }
  Speakers speakers() const override {
    return format().channels == 1 ? default_speakers(1) : reader_.info().speakers;
  }

private:
  std::span<const float> read() override {
    const std::span<const float> frames = reader_.read();
    frames_read_ += frames.size() / reader_.info().format.channels;
    if (frames_read_ == 0) throw std::runtime_error(name() + " holds no sound: it has no samples");
    const auto expected = static_cast<double>(expected_frames().value_or(0));
    report_progress(name(),
                    expected > 0 ? std::optional(std::min(frames_read_ / expected, 1.0)) : std::nullopt);
    return frames;
  }

  void report_at_end() override {
    show_status("");
    for (const std::string& warning : reader_.warnings()) warn(warning);
  }

  AudioReader reader_;
  uint64_t frames_read_ = 0;
};

class DemoSource final : public SoundSource {
public:
  explicit DemoSource(const SourceOptions& options) { begin("Demo signal", feed_.format(), true, options); }

private:
  std::span<const float> read() override {
    std::this_thread::sleep_for(kLivePollPeriod);
    return std::span(block_).first(stop_requested() ? 0 : feed_.read(block_));
  }

  DemoFeed feed_;
  std::vector<float> block_ = std::vector<float>(kLiveBlockSamples);
};

class InputSource final : public SoundSource {
public:
  explicit InputSource(const SourceOptions& options)
      : limit_(options.duration_seconds ? std::optional(*options.duration_seconds + 2) : std::nullopt) {
    host_.request(Direction::kInput,
                  StreamRequest{options.input, kListeningBufferSeconds, [this](const StreamInfo& info) {
                                  const std::lock_guard lock(mutex_);
                                  tap_ = std::make_shared<Tap>(info.format);
                                  return std::make_shared<Capture>(std::vector{tap_});
                                }});
    StreamStatus status;
    for (const RunLimit patience(kPatienceSeconds); !status.has_run;
         status = host_.status(Direction::kInput)) {
      if (status.is_in_trouble())
        throw std::runtime_error(status.problem + (options.input.empty() ? " Or try --demo." : ""));
      if (patience.is_reached())
        throw std::runtime_error("the input did not start. Restarting the sound server may help.");
      std::this_thread::sleep_for(kLivePollPeriod);
    }
    format_ = status.info.format;
    limit_.restart();
    begin(status.info.device_name, format_, true, options);
  }

private:
  std::shared_ptr<Tap> tap() {
    const std::lock_guard lock(mutex_);
    return tap_;
  }

  std::span<const float> read() override {
    while (!limit_.is_reached()) {
      const std::shared_ptr<Tap> current = tap();
      if (current->format() != format_)
        throw std::runtime_error("the input came back with another rate or other channels. Start again.");
      if (const std::span<float> frames = std::span(block_).first(current->read(block_)); !frames.empty()) {
        silence_broken_samples(frames);
        has_heard_ = true;
        return frames;
      }
      const StreamStatus status = host_.status(Direction::kInput);
      if (std::exchange(is_in_trouble_, status.is_in_trouble()) != status.is_in_trouble()) {
        warn(is_in_trouble_ ? status.problem : "the input is back, after a gap");
      }
      std::this_thread::sleep_for(kLivePollPeriod);
    }
    if (!has_heard_)
      throw std::runtime_error("no sound came from \"" + name() + "\". Choose another input with --input.");
    return {};
  }

  void report_at_end() override {
    if (const uint64_t count = host_.status(Direction::kInput).dropouts + tap()->overruns(); count > 0) {
      warn(fmt::format("{} dropout{}: the computer was too busy, and some sound was lost", count,
                       count == 1 ? "" : "s"));
    }
  }

  RunLimit limit_;  ///< --duration counts sound; this ends the run if the sound stops coming.
  StreamFormat format_;
  bool has_heard_ = false;
  bool is_in_trouble_ = false;
  std::vector<float> block_ = std::vector<float>(kLiveBlockSamples);
  std::mutex mutex_;
  std::shared_ptr<Tap> tap_;
  AudioHost host_;
};

}  // namespace

void SourceOptions::declare_live(Flags& flags) {
  flags.text({"--input", "NAME", "The input, by any unique part of its name (see twiddle devices)"}, input);
  flags.toggle("--demo", "Use the built-in demo signal", demo);
  declare_channel(flags);
  flags.number({"--duration", "S", "Stop after this many seconds"}, duration_seconds, 0.001, 1e8);
}

void SourceOptions::declare_channel(Flags& flags) {
  flags.number({"--channel", "N", "Use only this channel, counted from 1"}, channel, 1, 1024);
}

void SourceOptions::check() const {
  if (static_cast<int>(!file.empty()) + static_cast<int>(demo) + static_cast<int>(!input.empty()) > 1) {
    throw UsageError("choose one source: a file, --input or --demo");
  }
}

std::optional<size_t> SourceOptions::channel_index(size_t channel_count,
                                                   const std::string& source_name) const {
  if (!channel) return std::nullopt;
  if (*channel > channel_count) {
    throw std::runtime_error(fmt::format("{} has no channel {}: it has {}. Channels count from 1.",
                                         source_name, *channel,
                                         channel_count == 1 ? "only one" : std::to_string(channel_count)));
  }
  return *channel - 1;
}

std::unique_ptr<SoundSource> SoundSource::open(const SourceOptions& options) {
  options.check();
  if (!options.file.empty()) return std::make_unique<FileSource>(options);
  if (options.demo) return std::make_unique<DemoSource>(options);
  return std::make_unique<InputSource>(options);
}

void SoundSource::begin(std::string name, StreamFormat format, bool is_live, const SourceOptions& options) {
  name_ = std::move(name);
  is_live_ = is_live;
  picker_.emplace(format, options.channel_index(format.channels, name_));
  if (options.duration_seconds) frames_left_ = format.frames_in(*options.duration_seconds);
}

std::span<const float> SoundSource::next() {
  std::span<const float> frames = frames_left_ > 0 ? picker_->pick(read()) : std::span<const float>();
  const uint64_t count = std::min<uint64_t>(frames.size() / format().channels, frames_left_);
  frames_left_ -= count;
  if (count == 0) report_at_end();
  return frames.first(count * format().channels);
}

}  // namespace twiddle::cli
