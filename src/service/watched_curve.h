#pragma once

#include <functional>
#include <optional>
#include <string>

#include "service/system_status.h"
#include "store/eq_document.h"

namespace twiddle {

/// A curve in use. It follows its files, and whatever goes wrong there or in its design, has something to
/// play.
class WatchedCurve {
public:
  enum class Health { kSound, kEdited, kBroken, kMissing, kRefused };

  /// `on_news` is called, on another thread, when follow_files() has work to do.
  WatchedCurve(const SystemCurve& remembered, std::function<void()> on_news);

  /// Takes over from `earlier`, which plays on if this curve is refused. Throws as set() does.
  WatchedCurve(const SystemCurve& curve, const WatchedCurve& earlier, std::function<void()> on_news);

  const SystemCurve& curve() const { return curve_; }
  const Preset& preset() const { return document_.preset(); }

  /// What to remember and what to play: the curve, or if that was refused, the last that was not.
  const SystemCurve& playable_curve() const { return refusal_.empty() ? curve_ : accepted_; }
  EqSettings playable_settings() const;

  Health health() const;
  std::string problem() const;
  const std::string& refusal() const { return refusal_; }

  /// How often its files have changed the sound.
  uint64_t pickup_count() const { return pickup_count_; }

  /// Quick enough for a drag. Throws std::runtime_error for text that is no preset, and then changes nothing.
  void set(const SystemCurve& curve);

  /// Returns whether curve() may have changed.
  bool follow_files();

  /// Takes the designer's word on playable_settings(); an empty `refusal` accepts them.
  void judge(const std::string& refusal);

  /// For another output, which may take what this one refused.
  void forget_refusal() { refusal_.clear(); }

private:
  void take_up_document();

  EqDocument document_;
  SystemCurve curve_;
  SystemCurve accepted_;
  std::optional<Preset> accepted_preset_;  ///< Nothing while it is known only as text.
  std::string refusal_;
  std::string loss_;  ///< Why the remembered text could not be read.
  uint64_t pickup_count_ = 0;
};

/// For text that preset_text() wrote. It shares the impulse responses of `held`. Throws std::runtime_error.
Preset parse_whole_preset(const std::string& text, const Preset& held);

}  // namespace twiddle
