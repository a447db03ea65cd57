#pragma once

#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "dsp/convolver.h"
#include "dsp/units.h"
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

private:
  enum class Handover { kIdle, kOffered, kTooLate, kFading, kFaded };

  /// One of the three filters of EqFilters.
  struct Stage {
    const History* input = nullptr;
    FirBank taps;
    std::vector<Convolver> playing;
    std::vector<Convolver> next;  ///< Empty if a change leaves this stage as it is.
    uint64_t next_fed_until = 0;
  };

  std::vector<Convolver> make_convolvers(const FirBank& taps) const;
  void prime(Stage& stage);
  void offer();
  void feed_next(Stage& stage, uint64_t end_frame, std::span<float> scratch) const noexcept;
  size_t ringing_frames() const;
  void take_offer() noexcept;
  void end_fade() noexcept;
  void process_piece(std::span<float> frames) noexcept;
  void run_stage(Stage& stage, size_t channel, std::span<float> samples) noexcept;

  bool changeable_;
  size_t channels_;
  size_t typical_call_frames_;
  size_t fade_frames_;
  History input_history_;
  History room_history_;
  std::array<Stage, 3> stages_;
  std::atomic<uint64_t> frames_done_{0};
  std::atomic<uint64_t> rings_until_frame_{0};
  std::atomic<size_t> ringing_frames_{0};  ///< Of the newest filters.
  std::atomic<Handover> handover_{Handover::kIdle};

  // The audio thread's own.
  bool fading_ = false;
  size_t faded_frames_ = 0;
  AlignedVector<float> wet_;
  AlignedVector<float> dry_;
  AlignedVector<float> incoming_;
};

}  // namespace twiddle
