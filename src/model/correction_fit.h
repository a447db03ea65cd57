#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/background.h"
#include "store/measurement.h"

namespace twiddle {

struct SeatCurve {
  size_t seat = 0;
  GainPoints levels;
};

/// One speaker's correction, with its curves as they are shown: smoothed, and around 0 dB.
struct SpeakerFit {
  std::optional<size_t> speaker;  ///< With none, it is for all.
  Fit fit;
  std::vector<SeatCurve> seats;
  GainPoints mean;
  GainPoints target;
  GainPoints eq;
  GainPoints predicted;
};

/// The correction for a measurement. It is fitted in haste while the choices move, and with care once they
/// rest.
class CorrectionFit {
public:
  explicit CorrectionFit(const std::function<void()>& on_news) : hasty_(on_news), careful_(on_news) {}

  void follow(const Measurement& measurement);

  /// They may lag behind the measurement for a moment.
  const std::vector<SpeakerFit>& speakers() const { return shown_.speakers; }
  const std::string& problem() const { return shown_.problem; }
  bool is_settling() const { return shown_.is_hasty || shown_.inputs != wanted_; }

  const Preset& preset() const { return shown_.preset; }

private:
  using Clock = std::chrono::steady_clock;

  struct Inputs {
    std::vector<PlacedTake> takes;
    CorrectionChoices choices;
    bool operator==(const Inputs& other) const;
  };

  struct Outcome {
    Inputs inputs;
    bool is_hasty = false;
    std::vector<SpeakerFit> speakers;
    Preset preset;
    std::string problem;
  };

  static Outcome fit_all(const Inputs& inputs, bool is_hasty);

  Inputs wanted_;
  Clock::time_point wanted_since_;
  Outcome shown_;
  Background<Outcome> hasty_;
  Background<Outcome> careful_;
};

}  // namespace twiddle
