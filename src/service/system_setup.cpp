#include "service/system_setup.h"

#include <fmt/core.h>

#include <utility>

namespace twiddle {
namespace {

constexpr size_t kMostSystemSettingsBytes = size_t{64} << 20;

std::string unkept_problem(const std::runtime_error& error) {
  return fmt::format("The settings are not kept: {}", error.what());
}

void require_short_name(const std::string& name) {
  if (name.size() > kMostSystemNameBytes)
    throw std::runtime_error(fmt::format("a name may have at most {} bytes.", kMostSystemNameBytes));
}

}  // namespace

SystemSetup::SystemSetup(std::filesystem::path path, std::function<void()> on_news)
    : file_(std::move(path), kMostSystemSettingsBytes), on_news_(std::move(on_news)) {
  try {
    tell_of(file_.read([&](std::string_view bytes) {
      ParsedSystemSettings parsed = parse_system_settings(bytes);
      settings_ = std::move(parsed.settings);
      return parsed.problems;
    }));
    if (!damage_.empty()) ++change_count_;  // Or every start would make another copy.
  } catch (const std::runtime_error& error) {
    problem_ = unkept_problem(error);
  }
}

void SystemSetup::tell_of(const std::string& damage) {
  if (!damage.empty()) damage_ = damage;
  problem_ = damage_;
}

std::string SystemSetup::curve_key(const std::string& output_key) const {
  return settings_.curves.contains(output_key) ? output_key : kFallbackKey;
}

WatchedCurve& SystemSetup::open_curve(const std::string& output_key) {
  const std::string key = curve_key(output_key);
  if (!open_curves_.contains(key)) {
    const SystemCurve curve = settings_.curves.contains(key) ? settings_.curves.at(key).curve : SystemCurve{};
    open_curves_.emplace(key, std::make_unique<WatchedCurve>(curve, on_news_));
    if (open_curves_.at(key)->curve().curve.preset_text != curve.curve.preset_text) authors_.erase(key);
  }
  return *open_curves_.at(key);
}

void SystemSetup::close_curves_but_for(const std::set<std::string>& output_keys) {
  std::set<std::string> kept{last_set_key_};
  for (const std::string& key : output_keys) kept.insert(curve_key(key));
  std::erase_if(open_curves_, [&](const auto& entry) { return !kept.contains(entry.first); });
}

uint64_t SystemSetup::author_of(const std::string& output_key) const {
  const auto found = authors_.find(curve_key(output_key));
  return found != authors_.end() ? found->second : 0;
}

void SystemSetup::set_curve(const protocol::SetCurve& change, uint64_t author) {
  const std::string& key = change.output_key;
  require_short_name(key);
  require_short_name(change.output_name);
  if (const std::filesystem::path& path = change.curve.curve.path; !path.empty() && path.is_relative())
    throw std::runtime_error(path.string() + " must be given from the root.");
  if (curve_key(key) == key) {
    open_curve(key).set(change.curve);
  } else if (settings_.curves.size() + 1 < kMostRememberedOutputs) {  // One place is the fallback's.
    open_curves_[key] = std::make_unique<WatchedCurve>(change.curve, open_curve(key), on_news_);
  } else {
    throw std::runtime_error(
        fmt::format("{} outputs are remembered, the limit. Forget one first.", kMostRememberedOutputs - 1));
  }
  std::string& name = settings_.curves[key].output_name;
  if (!change.output_name.empty()) name = change.output_name;
  const WatchedCurve& curve = open_curve(key);
  remember(key, curve);
  authors_[key] = curve.curve().curve.preset_text == change.curve.curve.preset_text ? author : 0;
  last_set_key_ = key;
  ++change_count_;
}

void SystemSetup::forget_curve(const std::string& output_key) {
  change_count_ += settings_.curves.erase(output_key);
  open_curves_.erase(output_key);
  authors_.erase(output_key);
}

void SystemSetup::set_bypassed(bool bypassed) {
  if (std::exchange(settings_.bypassed, bypassed) != bypassed) ++change_count_;
}

void SystemSetup::set_excluded(const protocol::SetExcluded& change,
                               const std::vector<InsertProgram>& running) {
  require_short_name(change.program);
  if (change.program.empty()) throw std::runtime_error("a program needs a name.");
  std::vector<std::string> excluded = settings_.excluded;
  change_exclusion(excluded, change.program, change.is_excluded, running);
  if (excluded.size() > kMostExcludedPrograms)
    throw std::runtime_error(fmt::format("{} programs are left out, the limit.", kMostExcludedPrograms));
  if (std::exchange(settings_.excluded, excluded) != excluded) ++change_count_;
}

void SystemSetup::follow_files() {
  for (const auto& [key, curve] : open_curves_) {
    const std::string text = curve->curve().curve.preset_text;
    if (curve->follow_files() && curve->curve().curve.preset_text != text) authors_.erase(key);
    remember(key, *curve);
  }
}

void SystemSetup::remember(const std::string& key, const WatchedCurve& curve) {
  const auto found = settings_.curves.find(key);
  if (found == settings_.curves.end() || found->second.curve == curve.playable_curve()) return;
  found->second.curve = curve.playable_curve();
  ++change_count_;
}

void SystemSetup::save() {
  if (saved_count_ == change_count_ || file_.path().empty()) return;
  try {
    std::error_code ignored;  // The write says it better.
    std::filesystem::create_directories(file_.path().parent_path(), ignored);
    tell_of(file_.read([&](std::string_view bytes) {
      ParsedSystemSettings parsed = parse_system_settings(bytes);
      if (parsed.settings != settings_)
        parsed.problems.emplace_back("they were edited while the equalizer was on");
      return parsed.problems;
    }));
    file_.write(system_settings_text(settings_));
    saved_count_ = change_count_;
  } catch (const std::runtime_error& error) {
    problem_ = unkept_problem(error);
    throw std::runtime_error(problem_);
  }
}

}  // namespace twiddle
