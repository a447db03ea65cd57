#include "engine/live_eq.h"

#include <utility>

namespace twiddle {

LiveEq::LiveEq(std::shared_ptr<Wakeup> news)
    : news_(std::move(news)), designer_(SoundLayout(), EqDesigner::Use::kLive), worker_(wakeup_, [this] {
        step();
        return kUntilWoken;
      }) {}

void LiveEq::set(const EqSettings& settings) {
  const std::lock_guard lock(mutex_);
  if (settings == wanted_) return;
  wanted_ = settings;
  note_change();
}

void LiveEq::set_rate(double rate_hz) {
  const std::lock_guard lock(mutex_);
  new_rate_hz_ = rate_hz;
  note_change();
}

void LiveEq::set_device(std::string name) {
  const std::lock_guard lock(mutex_);
  if (name == device_name_) return;
  device_name_ = std::move(name);
  note_change();
}

/// With `mutex_` held.
void LiveEq::note_change() {
  ++wanted_number_;
  state_.is_current = false;
  if (const std::shared_ptr<EqualizerStage> stage = stage_.lock()) stage->set_settled(false);
  wakeup_->ring();
}

EqState LiveEq::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

std::shared_ptr<Stage> LiveEq::attach(const SoundLayout& layout, size_t typical_call_frames) {
  const std::lock_guard designing(design_mutex_);
  designer_ = StreamDesigner(layout, EqDesigner::Use::kLive);
  designed_number_ = 0;
  waiting_design_.reset();
  design_latest();
  const std::optional<EqDesign> latest = std::exchange(waiting_design_, std::nullopt);
  auto stage = std::make_shared<EqualizerStage>(
      layout, latest ? *latest : design_fallback(),
      Equalizer::Options{.typical_call_frames = typical_call_frames}, wakeup_);
  const std::lock_guard lock(mutex_);
  stage->set_settled(designed_number_ == wanted_number_);
  stage_ = stage;
  return stage;
}

/// The last settings that could be designed, unless this stream refuses those too.
EqDesign LiveEq::design_fallback() {
  EqDesign design;
  try {
    design = designer_.design(accepted_, designed_device_name_);
  } catch (const std::runtime_error&) {
    design = designer_.design({});
  }
  const std::lock_guard lock(mutex_);
  state_.report = std::make_shared<const EqReport>(design.report);
  news_->ring();
  return design;
}

void LiveEq::step() {
  const std::lock_guard designing(design_mutex_);
  design_latest();  // Also while the change before it still fades.
  const std::shared_ptr<EqualizerStage> stage = stage_.lock();
  if (!stage) return waiting_design_.reset();
  stage->follow_loudness();
  const bool can_change = stage->settle() || (waiting_design_ && stage->withdraw());
  if (!can_change) return;
  if (const std::optional<EqDesign> design = std::exchange(waiting_design_, std::nullopt)) {
    stage->change_to(*design);
    news_->ring();  // The delay may be new.
    return;
  }
  const std::lock_guard lock(mutex_);
  stage->set_settled(designed_number_ == wanted_number_);
}

void LiveEq::design_latest() {
  EqSettings settings;
  std::optional<double> rate_hz;
  {
    const std::lock_guard lock(mutex_);
    if (designed_number_ == wanted_number_) return;
    settings = wanted_;
    designed_device_name_ = device_name_;
    rate_hz = std::exchange(new_rate_hz_, std::nullopt);
    designed_number_ = wanted_number_;
  }
  EqState next;
  try {
    if (rate_hz) designer_ = StreamDesigner({*rate_hz, designer_.layout().speakers}, EqDesigner::Use::kLive);
    waiting_design_ = designer_.design(settings, designed_device_name_);
    next.report = std::make_shared<const EqReport>(waiting_design_->report);
    accepted_ = std::move(settings);
  } catch (const std::exception& error) {
    next.problem = error.what();
  }
  const std::lock_guard lock(mutex_);
  if (!next.report) next.report = state_.report;
  next.is_current = designed_number_ == wanted_number_;
  state_ = std::move(next);
  news_->ring();
}

}  // namespace twiddle
