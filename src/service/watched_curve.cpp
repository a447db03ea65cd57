#include "service/watched_curve.h"

#include <fmt/core.h>

namespace twiddle {

Preset parse_whole_preset(const std::string& text, const Preset& held) {
  return parse_stored_preset(text, "the curve", held.all<Convolution>());
}

WatchedCurve::WatchedCurve(const SystemCurve& remembered, std::function<void()> on_news)
    : document_(std::move(on_news)), curve_(remembered), accepted_(remembered) {
  try {
    document_.restore(curve_.curve);
  } catch (const PresetError& error) {
    loss_ = fmt::format("the remembered curve cannot be read: {}", error.what());
    accepted_preset_.emplace();
    curve_.curve.file_digest = "lost";  // It fits no file, so the file is taken up if there is one.
    document_.restore({.name = curve_.curve.name,
                       .path = curve_.curve.path,
                       .shelves = curve_.curve.shelves,
                       .file_digest = curve_.curve.file_digest});
  }
  take_up_document();
}

WatchedCurve::WatchedCurve(const SystemCurve& curve, const WatchedCurve& earlier,
                           std::function<void()> on_news)
    : document_(std::move(on_news)),
      accepted_(earlier.accepted_),
      accepted_preset_(earlier.accepted_preset_) {
  document_.start_as_copy_of(earlier.document_);
  set(curve);
}

EqSettings WatchedCurve::playable_settings() const {
  const SystemCurve& curve = playable_curve();
  return {refusal_.empty() ? preset() : *accepted_preset_, curve.phase, curve.headroom};
}

WatchedCurve::Health WatchedCurve::health() const {
  using FileState = EqDocument::FileState;
  const FileState file = curve_.curve.is_unsaved ? FileState::kNone : document_.file_state();
  if (!refusal_.empty()) return Health::kRefused;
  if (file == FileState::kUnreadable || !loss_.empty()) return Health::kBroken;
  if (file == FileState::kGone || !document_.missing_response().empty()) return Health::kMissing;
  return curve_.curve.is_unsaved ? Health::kEdited : Health::kSound;
}

std::string WatchedCurve::problem() const {
  const std::string name = curve_.curve.path.empty() ? curve_.curve.name : curve_.curve.path.string();
  const auto plays_on = [&](const std::string& cause) {
    return fmt::format("{}{} (the earlier preset plays on)", cause.starts_with(name) ? "" : name + ": ",
                       cause);
  };
  switch (health()) {
    case Health::kRefused: return plays_on(refusal_);
    case Health::kBroken: return loss_.empty() ? plays_on(document_.file_problem()) : loss_;
    case Health::kMissing:
      if (const std::string response = document_.missing_response(); !response.empty())
        return fmt::format("the impulse response {} is missing (the preset plays without it)", response);
      return plays_on(name + " is missing");
    default: return {};
  }
}

void WatchedCurve::set(const SystemCurve& curve) {
  document_.mirror(curve.curve);
  curve_ = curve;
  refusal_.clear();
  loss_.clear();
  take_up_document();
}

bool WatchedCurve::follow_files() {
  const Preset before = preset();
  if (!document_.follow_files()) return false;
  take_up_document();
  if (preset() != before) {
    ++pickup_count_;
    refusal_.clear();
  }
  return true;
}

void WatchedCurve::take_up_document() {
  document_.forget_undo();
  if (document_.file_digest() == curve_.curve.file_digest) return;
  curve_.curve = document_.stored();
  // A file that is away or broken is no edit: that would hold it off once it is mended.
  curve_.curve.is_unsaved = document_.has_edits();
  loss_.clear();
}

void WatchedCurve::judge(const std::string& refusal) {
  if (!refusal_.empty()) return;
  if (refusal.empty()) {
    accepted_ = curve_;
    accepted_preset_ = preset();
    return;
  }
  try {
    if (!accepted_preset_) accepted_preset_ = parse_whole_preset(accepted_.curve.preset_text, preset());
  } catch (const std::runtime_error&) {
    accepted_preset_.emplace();
  }
  refusal_ = refusal;
}

}  // namespace twiddle
