#include "model/correction_use.h"

#include <fmt/core.h>

#include "formats/preset_writer.h"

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
  if (offsets_db.empty()) return curve;
  std::ranges::sort(offsets_db);
  for (GainPoint& point : curve) point.gain_db -= offsets_db[offsets_db.size() / 2];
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
  handed_over_ = preset;
  given_key_.clear();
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
  given_key_ = output.key;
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
  look_at_use();
  judge_check();
  return has_handed_over;
}

void CorrectionUse::look_at_use() {
  in_use_.reset();
  if (parts_.fit.speakers().empty() || parts_.fit.is_settling()) return;
  const Preset fitted = parts_.fit.preset();
  const Preset& shown = parts_.editor.preset();
  const bool was_handed_over = handed_over_ == fitted;
  const bool is_edit_of_it = was_handed_over && parts_.editor.document().name() == name();
  if (is_edit_of_it || (!fitted.all<Band>().empty() && shown.all<Band>() == fitted.all<Band>())) {
    in_use_ = shown;
  } else if (was_handed_over && !given_key_.empty() && parts_.system.status() &&
             parts_.system.status()->output_key() != given_key_) {
    in_use_ = fitted;
  }
}

void CorrectionUse::judge_check() {
  const Measurement& measurement = parts_.measurements.current();
  const size_t last_check = parts_.measurements.next_seat(true) - 1;
  const std::string through = in_use_ && last_check > 0 ? preset_text(*in_use_) : "";
  std::vector<std::shared_ptr<const Take>> takes;  // Before and after, for each speaker.
  for (const SpeakerFit& side : parts_.fit.speakers()) {
    for (const std::optional<std::string>& heard : {std::optional<std::string>(), std::optional(through)}) {
      const auto found = std::ranges::find_if(measurement.takes, [&](const PlacedTake& placed) {
        return placed.is_check && placed.seat == last_check && placed.through == heard &&
               (placed.speaker == side.speaker || !side.speaker);
      });
      if (found != measurement.takes.end()) takes.push_back(found->take);
    }
  }
  if (!in_use_ || takes.size() != 2 * parts_.fit.speakers().size()) takes.clear();
  if (std::exchange(judged_takes_, takes) == takes) return;
  verdict_.reset();
  if (takes.empty()) return;

  const FitKind kind = measurement.choices.kind;
  CheckVerdict verdict{.low_hz = kHighestAudibleHz};
  for (size_t i = 0; i < takes.size(); i += 2) {
    const SpeakerFit& side = parts_.fit.speakers()[i / 2];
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
        {side.speaker, laid_on_target(*takes[i], side, kind), laid_on_target(*takes[i + 1], side, kind)});
  }
  verdict.before_db = std::sqrt(verdict.before_db);
  verdict.after_db = std::sqrt(verdict.after_db);
  verdict_ = std::move(verdict);
}

}  // namespace twiddle
