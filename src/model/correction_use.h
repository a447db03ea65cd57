#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "model/correction_fit.h"
#include "model/measurements.h"
#include "model/system_control.h"

namespace twiddle {

/// One speaker, measured without the correction and with it, from one place. The curves are as they are
/// shown.
struct SpeakerCheck {
  std::optional<size_t> speaker;
  GainPoints before;
  GainPoints after;
};

struct CheckVerdict {
  std::vector<SpeakerCheck> speakers;
  double before_db = 0;  ///< RMS from the target, over both speakers and the corrected range.
  double after_db = 0;
  double low_hz = 0;
  double high_hz = 0;
  bool is_doubtful = false;
};

/// Gives the fitted correction to its output, and tells what a check has found of it.
class CorrectionUse {
public:
  struct Parts {
    const Measurements& measurements;
    const CorrectionFit& fit;
    EqEditor& editor;
    EqFiles& eq_files;
    SystemControl& system;
    Prompts& prompts;
    Notices& notices;
  };

  explicit CorrectionUse(const Parts& parts) : parts_(parts) {}

  /// Turns the computer's equalizer on, and does the rest once that and the fit are ready.
  void use();
  bool is_pending() const { return service_deadline_.has_value(); }

  /// Returns whether it has changed the editor's curve. Throws std::runtime_error.
  bool update();

  /// The curve that the output plays, perhaps with the user's edits, if it is this correction.
  const std::optional<Preset>& in_use() const { return in_use_; }

  /// Of the last check, if that went through the curve in use.
  const std::optional<CheckVerdict>& verdict() const { return verdict_; }

private:
  using Clock = std::chrono::steady_clock;

  std::string name() const;
  const InsertOutput* measured_output() const;
  void hand_over();
  void give_to(const InsertOutput& output, const Preset& preset);
  std::optional<Preset> heard_correction();
  std::vector<PlacedTake> last_whole_check() const;
  void judge_check();

  Parts parts_;
  std::optional<Clock::time_point> service_deadline_;
  bool is_for_window_alone_ = false;                     ///< The computer's sound could not be equalized.
  std::optional<Preset> in_editor_;                      ///< The correction that the editor's curve began as.
  std::optional<std::pair<std::string, Preset>> given_;  ///< To the output of that key, while another played.
  std::optional<Preset> in_use_;
  std::optional<CheckVerdict> verdict_;
  std::vector<std::shared_ptr<const Take>> judged_takes_;
};

}  // namespace twiddle
