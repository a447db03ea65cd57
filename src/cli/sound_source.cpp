#include "cli/sound_source.h"

#include <fmt/core.h>

#include <utility>

#include "cli/console.h"
#include "cli/input_source.h"
#include "cli/progress.h"
#include "cli/stop.h"
#include "engine/demo_feed.h"
#include "formats/audio/audio_reader.h"

namespace twiddle::cli {
namespace {

class FileSource final : public SoundSource {
public:
  explicit FileSource(const SourceOptions& options) : reader_(find_audio_source(options.file, true)) {
    begin(reader_.name(), {reader_.info().format.rate_hz, reader_.info().speakers}, false, options);
  }

  std::optional<uint64_t> expected_frames() const override { return reader_.info().expected_frames; }
  std::optional<float> full_scale() const override { return reader_.info().full_scale; }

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
  explicit DemoSource(const SourceOptions& options) { begin("Demo signal", feed_.layout(), true, options); }

private:
  std::span<const float> read() override {
    while (!stop_requested()) {
      command_wakeup()->sleep(feed_.rest());
      if (const Piece piece = feed_.read(block_); !piece.frames.empty()) return piece.frames;
    }
    return {};
  }

  DemoFeed feed_;
  std::vector<float> block_ = std::vector<float>(kLiveBlockSamples);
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
  return open_input_source(options);
}

void SoundSource::begin(std::string name, const SoundLayout& layout, bool is_live,
                        const SourceOptions& options) {
  name_ = std::move(name);
  is_live_ = is_live;
  picker_.emplace(layout, options.channel_index(layout.channels, name_));
  if (options.duration_seconds) frames_left_ = layout.frames_in(*options.duration_seconds);
}

std::span<const float> SoundSource::next() {
  std::span<const float> frames = frames_left_ > 0 ? picker_->pick(read()) : std::span<const float>();
  const uint64_t count = std::min<uint64_t>(frames.size() / format().channels, frames_left_);
  frames_left_ -= count;
  if (count == 0) report_at_end();
  return frames.first(count * format().channels);
}

}  // namespace twiddle::cli
