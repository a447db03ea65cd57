#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "dsp/names.h"
#include "eq/matrix_curves.h"
#include "eq/mixer.h"
#include "eq/preset.h"

namespace twiddle {

struct BypassedFilters;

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

/// Shared, so that an unchanged filter is known by its address.
using FirBank = std::shared_ptr<const FirMatrix>;

/// What plays is tone(room(x)) + dry(x). The room holds all that is long or that mixes. It stands apart so
/// that dragging a band or bypassing does not rebuild it; the other two keep to their channels.
struct EqFilters {
  FirBank room;
  FirBank tone;
  FirBank dry;

  /// Only in bypass. The dry sound's gain is made to match them.
  std::shared_ptr<const BypassedFilters> bypassed;

  /// The room and the tone as one matrix.
  FirMatrix wet() const;
};

/// What there is to tell about a design.
struct EqReport {
  Speakers speakers;
  std::vector<GainCurve> curves;        ///< As MatrixCurves::together, before headroom.
  std::optional<GainCurve> side_curve;  ///< As in MatrixCurves.
  double common_preamp_db = 0;          ///< The part of the curves that is plain gain on all channels.
  double headroom_db = 0;               ///< How far the gain was lowered.
  size_t delay_frames = 0;

  // Counted from the end of that delay.
  size_t tail_frames = 0;  ///< How long an echo or a reverb goes on after the sound.
  size_t ring_frames = 0;  ///< The same with the ringing of the bands: the whole response's length less one.
  size_t peak_frames = 0;  ///< Where the main peak of the impulse responses lies.

  std::vector<std::string> warnings;
  std::vector<bool> is_step_idle;  ///< Of each step, whether it stands under a condition that fails.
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

  /// The preset has no directives left. Throws std::runtime_error for filters past the limits.
  EqDesign design(const EqSettings& settings);

private:
  struct Room {
    std::vector<Mix> mixes;
    std::vector<Lane> outputs;
    FirBank bank;  ///< Scaled down by gain_db, so that no crossfade passes through a boost.
    double gain_db = 0;
    MatrixCurves curves;
    size_t delay_frames = 0;
    size_t peak_frames = 0;
    double error_db = 0;
  };

  struct Tone {
    std::vector<ToneChain> chains;
    std::vector<std::vector<float>> taps;
    std::vector<GainCurve> curves;
    size_t delay_frames = 0;
    double error_db = 0;
  };

  ChannelTaps tone_taps(const ToneChain& chain, size_t least_delay_frames) const;
  void set_phase(Phase phase);
  void update_room(std::vector<Mix> mixes, std::vector<Lane> outputs);
  void update_tone(std::vector<ToneChain> chains);
  MatrixCurves curves_of(const std::vector<Lane>& outputs) const;
  EqReport report_on(const SignalFlow& flow, const EqSettings& settings) const;
  FirBank tone_bank(std::vector<Lane> outputs, double headroom_db) const;

  double rate_hz_;
  Speakers speakers_;
  Use use_;
  Phase phase_ = Phase::kMinimum;
  MadeRooms made_rooms_;
  Mixer mixer_;
  Room room_;
  Tone tone_;
};

}  // namespace twiddle
