#pragma once

#include <array>
#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "dsp/fade.h"
#include "dsp/matrix_convolver.h"
#include "dsp/units.h"
#include "eq/bypass_match.h"
#include "eq/designer.h"
#include "eq/history.h"

namespace twiddle {

/// Runs a design on interleaved sound, and moves to the next design without a click.
///
/// The design thread builds new convolvers and plays the recent past through them, so that they sound as
/// if they had always run. It offers them through one atomic. The audio thread feeds them the few frames
/// that came since, crossfades, and leaves the old ones behind for the design thread to free.
class Equalizer {
public:
  struct Options {
    size_t typical_call_frames = 128;
    bool changeable = true;
  };

  Equalizer(StreamFormat format, const EqFilters& filters, Options options);

  /// Audio thread, wait-free. Takes any number of frames. NaN and infinity count as silence.
  void process(std::span<float> frames) noexcept;

  /// Design thread; never waits. Keeps a change moving, and returns whether it is over.
  bool settle();

  /// Design thread. Takes back a change that waits for sound, and returns whether there was one.
  bool withdraw();

  /// Any thread, wait-free. The filters have rung out. Silence then costs nothing, and a change needs no
  /// fade.
  bool is_at_rest() const noexcept { return frames_done_ >= rings_until_frame_; }

  /// Design thread, once settle() or withdraw() has returned true.
  void change_to(const EqFilters& filters);

  /// Any thread, wait-free. It is bypassed, and enough sound has passed for follow_loudness().
  bool has_sound_to_follow() const noexcept { return frames_done_ >= follow_at_frame_; }

  /// Design thread. Keeps the bypassed sound as loud as the equalized one would be.
  void follow_loudness();

private:
  enum class Handover { kIdle, kOffered, kTooLate, kFading, kFaded };

  static constexpr uint64_t kNever = UINT64_MAX;

  /// Room for a piece of each channel.
  class Planes {
  public:
    Planes(size_t channels, size_t frames)
        : channels_(channels), frames_(frames), samples_(channels * frames) {}

    size_t frames() const noexcept { return frames_; }
    std::span<const std::span<float>> first(size_t frames) noexcept;

  private:
    size_t channels_;
    size_t frames_;
    AlignedVector<float> samples_;
    std::array<std::span<float>, kMaxEqChannels> views_;
  };

  /// One of the three filters of EqFilters.
  struct Stage {
    const History* input = nullptr;
    FirBank taps;
    std::optional<MatrixConvolver> playing;
    std::optional<MatrixConvolver> next;  ///< None if a change leaves this stage as it is.
    uint64_t next_fed_until = 0;
  };

  void match_bypass(const EqFilters& filters);
  void set_dry_gain();
  void prime(Stage& stage);
  void offer();
  void feed_next(Stage& stage, uint64_t end_frame, Planes& scratch) const noexcept;
  size_t ringing_frames() const;
  void take_offer() noexcept;
  void end_fade() noexcept;
  void process_piece(std::span<float> frames) noexcept;
  void run_stage(Stage& stage, std::span<const std::span<float>> channels) noexcept;
  void apply_dry_gain(std::span<const std::span<float>> channels) noexcept;
  void skip_dry_glide() noexcept;

  bool changeable_;
  size_t channels_;
  double rate_hz_;
  size_t typical_call_frames_;
  size_t fade_frames_;
  History input_history_;
  History room_history_;
  std::array<Stage, 3> stages_;
  std::atomic<uint64_t> frames_done_{0};
  std::atomic<uint64_t> rings_until_frame_{0};
  std::atomic<size_t> ringing_frames_{0};  ///< Of the newest filters.
  std::atomic<Handover> handover_{Handover::kIdle};

  std::optional<BypassMatch> bypass_match_;  ///< The design thread's own, from the first bypass on.
  std::atomic<uint64_t> follow_at_frame_{kNever};
  std::atomic<float> wanted_dry_gain_{1};

  // The audio thread's own.
  bool fading_ = false;
  size_t faded_frames_ = 0;
  SmoothGain dry_gain_;
  Planes wet_;
  Planes dry_;
  Planes incoming_;
};

}  // namespace twiddle
