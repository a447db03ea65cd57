#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "dsp/names.h"
#include "eq/channel_chain.h"
#include "eq/frequency_response.h"
#include "eq/preset.h"

namespace twiddle {

constexpr double kLowestEqRateHz = 8000;
constexpr double kHighestEqRateHz = 384000;

enum class Phase { kMinimum, kLinear };

constexpr std::array<Named<Phase>, 2> kPhases{{
    {Phase::kMinimum, "minimum", "Minimum"},
    {Phase::kLinear, "linear", "Linear"},
}};

struct EqSettings {
  Preset preset;
  Phase phase = Phase::kMinimum;
  bool headroom = true;   ///< Lower the gain by as much as the curve rises over 0 dB.
  bool bypassed = false;  ///< The plain sound, as loud and as late as the equalized one.
  bool operator==(const EqSettings&) const = default;
};

/// Taps for each channel. Shared, so that an unchanged filter is known by its address.
using FirBank = std::shared_ptr<const std::vector<std::vector<float>>>;

/// What plays is tone(room(x)) + dry(x). The long room filter stands apart so that dragging a band or
/// bypassing never rebuilds it.
struct EqFilters {
  FirBank room;
  FirBank tone;
  FirBank dry;
};

/// What there is to tell about a design.
struct EqReport {
  Speakers speakers;
  std::vector<GainCurve> curves;  ///< Of each channel's taps, before headroom.
  double common_preamp_db = 0;    ///< The part of the curves that is plain gain on all channels.
  double headroom_db = 0;         ///< How far the gain was lowered.
  size_t delay_frames = 0;
  size_t tail_frames = 0;  ///< How long an echo or a reverb goes on after the sound.
  size_t peak_frames = 0;  ///< From the end of the delay to the response's main peak.
  std::vector<std::string> warnings;
};

struct EqDesign {
  EqFilters filters;
  EqReport report;
};

/// Turns settings into FIR filters for one stream. Not for the audio thread.
class EqDesigner {
public:
  /// Nobody waits on a file, so its linear-phase filter may be longer.
  enum class Use { kLive, kFile };

  /// Throws std::runtime_error for a rate or a channel count past the limits.
  EqDesigner(double rate_hz, Speakers speakers, Use use);

  const Speakers& speakers() const { return speakers_; }

  /// Throws std::runtime_error for filters past the limits.
  EqDesign design(const EqSettings& settings);

private:
  struct Stage {
    std::vector<std::vector<float>> taps;
    std::vector<GainCurve> curves;
    size_t delay_frames = 0;
    double error_db = 0;
  };

  template <class Chain, class Design>
  Stage design_stage(const std::vector<Chain>& chains, const Design& design_channel) const;
  void update_room(std::vector<RoomChain> chains);
  void update_tone(std::vector<ToneChain> chains, Phase phase);

  double rate_hz_;
  Speakers speakers_;
  Use use_;
  std::vector<RoomChain> room_chains_;
  Stage room_;
  FirBank room_bank_;  ///< Scaled down by room_gain_db_, so that no crossfade passes through a boost.
  double room_gain_db_ = 0;
  std::vector<ToneChain> tone_chains_;
  Phase tone_phase_ = Phase::kMinimum;
  Stage tone_;
};

}  // namespace twiddle
