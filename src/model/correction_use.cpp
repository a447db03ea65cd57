#include "model/correction_use.h"

#include <fmt/core.h>

#include <map>

#include "dsp/median.h"
#include "formats/presets/preset_writer.h"

namespace twiddle {
namespace {

constexpr std::chrono::seconds kServiceStartsWithin{6};

/// Moved to the target's level, as the ear does with the volume.
GainPoints laid_on_target(const Take& take, const SpeakerFit& side, FitKind kind) {
  GainPoints curve = smoothed_for(kind, take.levels());
  std::vector<double> offsets_db;
  for (const GainPoint& point : curve) {
    if (point.frequency_hz >= side.fit.low_hz && point.frequency_hz <= side.fit.high_hz)
      offsets_db.push_back(point.gain_db - gain_db_at(side.target, point.frequency_hz));
  }
  const double offset_db = upper_median_of(std::move(offsets_db));
  for (GainPoint& point : curve) point.gain_db -= offset_db;
  return curve;
}

}  // namespace

std::string CorrectionUse::name() const {
  return fmt::format("Correction of {}", parts_.measurements.current().name);
}

void CorrectionUse::use() {
  if (!parts_.system.is_on()) parts_.system.resume();
  service_deadline_ = Clock::now() + kServiceStartsWithin;
}

/// A curve from a file is for whatever plays now.
const InsertOutput* CorrectionUse::measured_output() const {
  const std::optional<SystemStatus>& status = parts_.system.status();
  if (!status || !status->is_active()) return nullptr;
  const MeasuredOutput& measured = parts_.measurements.current().output;
  const auto is_measured = [&](const InsertOutput& output) {
    return output.device_id == measured.id &&
           (is_bluetooth(measured.id) || output.name.ends_with(measured.port_name));
  };
  if (measured.id.empty() || is_measured(status->insert.output)) return &status->insert.output;
  const auto found = std::ranges::find_if(status->insert.outputs, is_measured);
  return found == status->insert.outputs.end() ? nullptr : &*found;
}

void CorrectionUse::hand_over() {
  if (parts_.fit.speakers().empty()) return;
  const Preset preset = parts_.fit.preset();
  const LoadedPreset loaded{.preset = preset, .name = name(), .is_composed = true};
  const InsertOutput* output = measured_output();
  const bool edits_output = parts_.system.edits_output();
  if (output == nullptr && edits_output) {
    throw std::runtime_error(fmt::format("This correction is for {}, which is not there now. Plug it in.",
                                         parts_.measurements.current().output.name));
  }
  is_for_window_alone_ = output == nullptr;
  parts_.editor.set_bypassed(false);
  const bool is_current = output != nullptr && output->key == parts_.system.status()->output_key();
  if (is_current || !edits_output) parts_.eq_files.open(loaded);
  if (output == nullptr) {
    parts_.notices.complain(
        "The computer's sound cannot be equalized on this output, so the correction is only for what Twiddle "
        "plays. It is open in Equalize.");
  } else if (!is_current) {
    parts_.prompts.ask(
        {fmt::format("Give it to {}?", output->name),
         "The computer plays through another output now. This one keeps the correction for when "
         "you switch to it, in place of any curve that it has.",
         {{"Use it there", [this, output = *output, preset] { give_to(output, preset); }}}});
  } else if (!edits_output) {
    parts_.eq_files.set_aside(parts_.system.status()->curve.curve);
    give_to(*output, preset);
  }
}

void CorrectionUse::give_to(const InsertOutput& output, const Preset& preset) {
  parts_.system.set_curve_of(output.key, {.name = name(), .preset_text = preset_text(preset)});
  given_ = {output.key, preset};
}

bool CorrectionUse::update() {
  bool has_handed_over = false;
  if (service_deadline_ && !parts_.fit.is_settling()) {
    const std::optional<SystemStatus>& status = parts_.system.status();
    const bool has_answered = status && status->insert.standing != InsertState::Standing::kStarting;
    if (has_answered || Clock::now() > *service_deadline_) {
      service_deadline_.reset();
      hand_over();
      has_handed_over = true;
    }
  }
  in_use_ = heard_correction();
  judge_check();
  return has_handed_over;
}

std::optional<Preset> CorrectionUse::heard_correction() {
  if (parts_.fit.speakers().empty() || parts_.fit.is_settling()) return std::nullopt;
  const Preset& fitted = parts_.fit.preset();
  const Preset& shown = parts_.editor.preset();
  const bool has_its_name = parts_.editor.document().name() == name();
  if (shown.all<Band>() == fitted.all<Band>() && (has_its_name || !fitted.all<Band>().empty())) {
    in_editor_ = fitted;
  } else if (!has_its_name) {
    in_editor_.reset();
  }
  std::optional<Preset> edited =
      in_editor_ == fitted && !parts_.editor.is_bypassed() ? std::optional(shown) : std::nullopt;
  const InsertOutput* output = measured_output();
  if (output == nullptr) return is_for_window_alone_ && !parts_.system.edits_output() ? edited : std::nullopt;
  const SystemStatus& status = *parts_.system.status();
  if (status.bypassed) return std::nullopt;
  if (output->key == status.output_key() && parts_.system.edits_output()) return edited;
  const bool plays_it = output->key == status.output_key()
                            ? status.curve.curve.preset_text == preset_text(fitted)
                            : given_ == std::pair(output->key, fitted);
  return plays_it ? std::optional(fitted) : std::nullopt;
}

/// Before and after, for each speaker that a check plays.
std::vector<PlacedTake> CorrectionUse::last_whole_check() const {
  const size_t last_check = parts_.measurements.next_seat(true) - 1;
  if (!in_use_ || last_check == 0) return {};
  const std::string through = preset_text(*in_use_);
  std::map<size_t, std::vector<PlacedTake>, std::greater<>> checks;
  for (const PlacedTake& placed : parts_.measurements.current().takes) {
    if (placed.is_check && placed.through.value_or(through) == through) checks[placed.seat].push_back(placed);
  }
  for (const auto& [number, takes] : checks) {
    if (takes.size() == (takes.front().speaker ? 4U : 2U) && takes[1].through && takes.back().through)
      return takes;
  }
  return {};
}

void CorrectionUse::judge_check() {
  const Measurement& measurement = parts_.measurements.current();
  const std::vector<PlacedTake> check = last_whole_check();
  std::vector<std::shared_ptr<const Take>> takes(check.size());
  std::ranges::transform(check, takes.begin(), &PlacedTake::take);
  if (std::exchange(judged_takes_, takes) == takes) return;
  verdict_.reset();
  if (takes.empty()) return;

  const FitKind kind = measurement.choices.kind;
  CheckVerdict verdict{.low_hz = kHighestAudibleHz};
  for (size_t i = 0; i < takes.size(); i += 2) {
    const std::vector<SpeakerFit>& sides = parts_.fit.speakers();
    const SpeakerFit& side = sides[std::min(i / 2, sides.size() - 1)];
    const auto mean_square = [&](const Take& take) {
      verdict.is_doubtful = verdict.is_doubtful || !take.doubts.empty();
      return std::pow(stray_db(kind, take.levels(), side.target, side.fit.low_hz, side.fit.high_hz), 2) * 2 /
             takes.size();
    };
    verdict.before_db += mean_square(*takes[i]);
    verdict.after_db += mean_square(*takes[i + 1]);
    verdict.low_hz = std::min(verdict.low_hz, side.fit.low_hz);
    verdict.high_hz = std::max(verdict.high_hz, side.fit.high_hz);
    verdict.speakers.push_back(
        {check[i].speaker, laid_on_target(*takes[i], side, kind), laid_on_target(*takes[i + 1], side, kind)});
  }
  verdict.before_db = std::sqrt(verdict.before_db);
  verdict.after_db = std::sqrt(verdict.after_db);
  verdict_ = std::move(verdict);
}

}  // namespace twiddle
