#include "service/system_sound.h"

#include <algorithm>
#include <utility>

namespace twiddle {
namespace {

/// A cycle of the largest quantum on eight channels.
constexpr size_t kOverheardSamples = size_t{8192} * kMostInsertChannels;

}  // namespace

EqSettings SystemSound::settings_for(const std::string& output_key) {
  EqSettings settings = setup_.open_curve(output_key).playable_settings();
  settings.bypassed = setup_.settings().bypassed;
  return settings;
}

std::shared_ptr<InsertProcessor> SystemSound::connect(const InsertOutput& output,
                                                      std::unique_lock<std::mutex>& lock) {
  place_first_curve(output);
  setup_.open_curve(output.key).forget_refusal();
  connecting_key_ = output.key;
  const auto design = [&](const EqSettings& settings) {
    lock.unlock();
    auto chain = std::make_shared<SystemChain>(output.layout, settings, news_, output.name);
    lock.lock();
    return chain;
  };
  const EqSettings wanted = settings_for(output.key);
  std::shared_ptr<SystemChain> chain = design(wanted);
  if (const std::string refusal = chain->eq_state().problem; !refusal.empty()) {
    if (settings_for(output.key) == wanted) setup_.open_curve(output.key).judge(refusal);
    chain = design(settings_for(output.key));
  }
  playing_.push_back({output.key, chain, chain->delay_seconds()});
  news_->ring();
  return chain;
}

void SystemSound::place_first_curve(const InsertOutput& output) {
  const std::optional<FirstCurve> first = std::exchange(first_, std::nullopt);
  if (!first || setup_.settings().curves.contains(setup_.curve_key(output.key))) return;
  try {
    setup_.set_curve({output.key, output.name, first->curve}, first->author);
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the output then starts flat.
  }
}

std::shared_ptr<SystemChain> SystemSound::chain_of(const std::string& output_key) const {
  const auto newest = std::find_if(playing_.rbegin(), playing_.rend(), [&](const Playing& playing) {
    return playing.output_key == output_key && !playing.chain.expired();
  });
  return newest != playing_.rend() ? newest->chain.lock() : nullptr;
}

std::shared_ptr<SystemChain> SystemSound::current_chain(const InsertState& insert) const {
  return insert.standing == InsertState::Standing::kActive ? chain_of(insert.output.key) : nullptr;
}

void SystemSound::judge_design(const InsertState& insert) {
  const std::shared_ptr<SystemChain> chain = current_chain(insert);
  if (!chain || is_auditioning_) return;
  chain->set_equalizer(settings_for(insert.output.key));  // connect() may have changed them.
  if (const EqState eq = chain->eq_state(); eq.is_current)
    setup_.open_curve(insert.output.key).judge(eq.problem);
}

bool SystemSound::update(const InsertState& insert, const std::optional<Preset>& audition,
                         bool is_overheard) {
  const bool is_active = insert.standing == InsertState::Standing::kActive;
  if (is_active) place_first_curve(insert.output);
  const std::shared_ptr<SystemChain> current = current_chain(insert);
  if (is_auditioning_ && !audition) news_->ring();  // The curve is yet to be judged.
  is_auditioning_ = audition.has_value();
  std::erase_if(playing_, [](const Playing& playing) { return playing.chain.expired(); });
  std::set<std::string> keys{is_active ? insert.output.key : kFallbackKey, connecting_key_};
  bool has_new_delay = false;
  for (Playing& playing : playing_) {
    const std::shared_ptr<SystemChain> chain = playing.chain.lock();
    if (!chain) continue;
    keys.insert(playing.output_key);
    EqSettings settings = settings_for(playing.output_key);
    if (audition && chain == current) settings.preset = *audition;
    chain->set_equalizer(settings);
    chain->set_overheard(is_overheard && chain == current);
    const double delay_seconds = chain->delay_seconds();
    has_new_delay = std::exchange(playing.delay_seconds, delay_seconds) != delay_seconds || has_new_delay;
  }
  setup_.close_curves_but_for(keys);
  return has_new_delay;
}

uint64_t SystemSound::describe(SystemStatus& status) {
  const std::string key = status.output_key();
  const WatchedCurve& curve = setup_.open_curve(key);
  const bool shows_first = first_ && key.empty() && !setup_.settings().curves.contains(kFallbackKey);
  status.curve = shows_first ? first_->curve : curve.curve();
  status.has_own_curve = setup_.curve_key(key) != kFallbackKey;
  status.curve_problem = curve.problem();
  status.pickup_count = curve.pickup_count();
  if (Shown shown{key, status.curve}; shown != shown_) {
    shown_ = std::move(shown);
    ++curve_number_;
  }
  status.curve_number = curve_number_;

  for (Playing& playing : playing_) {
    const std::shared_ptr<SystemChain> chain = playing.chain.lock();
    const uint64_t count = chain ? chain->clip_count() : playing.clip_count;
    clip_count_ += count - std::exchange(playing.clip_count, count);
  }
  status.clip_count = clip_count_;
  if (const std::shared_ptr<SystemChain> chain = chain_of(key)) {
    const EqState eq = chain->eq_state();
    // A refusal counts once judge_design() has seen it, and what plays on is designed anew.
    status.design = {.is_pending = !eq.is_current || (!eq.problem.empty() && curve.refusal().empty()),
                     .refusal = curve.refusal()};
    if (eq.report) {
      status.design.warnings = eq.report->warnings;
      status.design.headroom_db = eq.report->headroom_db;
      status.design.delay_seconds = eq.report->delay_frames / chain->layout().rate_hz;
    }
  }
  return shows_first ? first_->author : setup_.author_of(key);
}

std::optional<protocol::Sound> SystemSound::overhear(const std::string& output_key) {
  const std::shared_ptr<SystemChain> chain = chain_of(output_key);
  if (!chain) return std::nullopt;
  before_.resize(kOverheardSamples);
  after_.resize(kOverheardSamples);
  const size_t count = chain->overhear(before_, after_);
  if (count == 0) return std::nullopt;
  return protocol::Sound{
      chain->layout(), {before_.begin(), before_.begin() + count}, {after_.begin(), after_.begin() + count}};
}

}  // namespace twiddle
