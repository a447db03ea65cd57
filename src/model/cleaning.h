#pragma once

#include <functional>
#include <optional>

#include "model/file_selection.h"
#include "model/system_control.h"
#include "repair/hum.h"
#include "repair/noise_profile.h"

namespace twiddle {

/// Takes noise, hum and whistles out of the source. Its commands throw std::runtime_error.
class Cleaning {
public:
  struct Parts {
    Engine& engine;
    const EngineState& sound;
    const FileSelection& selection;
    const SystemControl& system;
    EqEditor& editor;
    Settings& settings;
    Notices& notices;
  };

  Cleaning(const Parts& parts, std::function<void()> on_news) : parts_(parts), on_news_(std::move(on_news)) {}

  /// They last until another source is chosen.
  const DenoiseSettings& denoise() const { return denoise_; }
  void set_denoise(const DenoiseSettings& settings) { denoise_ = settings; }

  /// From the selection of a file, or from the last two seconds of live sound. It turns the reduction on.
  void learn_noise();
  bool is_learning() const { return learning_ && learning_->is_busy(); }

  // Each adds notches to the curve, as one step of undo.
  void remove_hum();
  void remove_tone(double hz);

  /// Nothing unless hum is being looked for.
  std::optional<double> hum_share_done() const;

  /// Returns whether it has changed the editor's curve.
  bool update();

private:
  void require_own_curve() const;
  void add_notches(const std::vector<Band>& notches, const std::string& news);

  Parts parts_;
  const std::function<void()> on_news_;
  Route source_;
  DenoiseSettings denoise_;
  std::optional<ProgressJob<NoiseProfile>> learning_;
  std::optional<ProgressJob<std::optional<Hum>>> hum_search_;
};

}  // namespace twiddle
