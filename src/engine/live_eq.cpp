#include "engine/live_eq.h"

#include <utility>

namespace twiddle {

LiveEq::LiveEq()
    : designer_(StreamFormat{}.rate_hz, default_speakers(2), EqDesigner::Use::kLive),
      worker_([this] { return step(); }) {}

void LiveEq::set(const EqSettings& settings) {
  {
    const std::lock_guard lock(mutex_);
    if (settings == wanted_) return;
    wanted_ = settings;
    ++wanted_number_;
    state_.is_current = false;
  }
  worker_.wake();
}

LiveEq::State LiveEq::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

std::shared_ptr<Equalizer> LiveEq::attach(double rate_hz, const Speakers& speakers,
                                          size_t typical_call_frames) {
  const std::lock_guard lock(design_mutex_);
  designer_ = EqDesigner(rate_hz, speakers, EqDesigner::Use::kLive);
  designed_number_ = 0;
  waiting_filters_.reset();
  design_latest();
  const EqFilters filters = waiting_filters_ ? *waiting_filters_ : designer_.design({}).filters;
  waiting_filters_.reset();
  auto equalizer =
      std::make_shared<Equalizer>(StreamFormat{rate_hz, speakers.size()}, filters,
                                  Equalizer::Options{.typical_call_frames = typical_call_frames});
  equalizer_ = equalizer;
  return equalizer;
}

std::chrono::milliseconds LiveEq::step() {
  constexpr std::chrono::milliseconds kWhileChanging{1};
  constexpr std::chrono::milliseconds kWhileIdle{1000};
  const std::lock_guard lock(design_mutex_);
  const std::shared_ptr<Equalizer> equalizer = equalizer_.lock();
  design_latest();  // Also while the change before it still fades.
  if (!equalizer) {
    waiting_filters_.reset();
    return kWhileIdle;
  }
  if (!equalizer->settle()) return kWhileChanging;
  if (!waiting_filters_) return kWhileIdle;
  equalizer->change_to(*std::exchange(waiting_filters_, std::nullopt));
  return kWhileChanging;
}

void LiveEq::design_latest() {
  EqSettings settings;
  {
    const std::lock_guard lock(mutex_);
    if (designed_number_ == wanted_number_) return;
    settings = wanted_;
    designed_number_ = wanted_number_;
  }
  State next;
  try {
    EqDesign design = designer_.design(settings);
    waiting_filters_ = std::move(design.filters);
    next.report = std::make_shared<const EqReport>(std::move(design.report));
  } catch (const std::exception& error) {
    next.problem = error.what();
  }
  const std::lock_guard lock(mutex_);
  if (!next.report) next.report = state_.report;
  next.is_current = designed_number_ == wanted_number_;
  state_ = std::move(next);
}

}  // namespace twiddle
