#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "cli/command.h"
#include "engine/channel_picker.h"

namespace twiddle::cli {

/// The flags that say what to listen to.
struct SourceOptions {
  std::filesystem::path file;
  std::string input;
  bool demo = false;
  std::optional<size_t> channel;  ///< From 1.
  std::optional<double> duration_seconds;

  /// Puts silence where an input's sound was lost. That keeps times true, but would lower an average.
  bool fills_gaps = false;

  /// --input, --demo, --channel and --duration; FILE is for the command to declare.
  void declare_live(Flags& flags);
  void declare_channel(Flags& flags);

  /// Throws a UsageError if more than one source is named.
  void check() const;

  /// From 0. Throws std::runtime_error if the source has no such channel.
  std::optional<size_t> channel_index(size_t channel_count, const std::string& source_name) const;
};

/// Sound for the analyzers, from a file at full speed or from a live source as it comes.
/// Its methods throw std::runtime_error.
class SoundSource {
public:
  static std::unique_ptr<SoundSource> open(const SourceOptions& options);
  virtual ~SoundSource() = default;

  /// After --channel.
  StreamFormat format() const { return picker_->format(); }
  const std::string& name() const { return name_; }
  bool is_live() const { return is_live_; }
  virtual std::optional<uint64_t> expected_frames() const { return std::nullopt; }

  /// The highest sample that its format holds, if that is known.
  virtual std::optional<float> full_scale() const { return std::nullopt; }
  const Speakers& speakers() const { return picker_->format().speakers; }

  /// The next frames, valid until the next call; none once the file, --duration or the user ends it.
  std::span<const float> next();

protected:
  static constexpr size_t kLiveBlockSamples = 32768;

  void begin(std::string name, const SoundLayout& layout, bool is_live, const SourceOptions& options);
  virtual std::span<const float> read() = 0;
  virtual void report_at_end() {}

private:
  std::string name_;
  bool is_live_ = false;
  std::optional<ChannelPicker> picker_;
  uint64_t frames_left_ = UINT64_MAX;
};

}  // namespace twiddle::cli
