#include "model/file_selection.h"

#include "engine/selection_file.h"

namespace twiddle {

void FileSelection::select(const Selection& selection) {
  if (sound_.route.source != Source::kFile || selection.time.seconds() <= 0) return;
  path_ = sound_.transport.file;
  listening_.track = sound_.transport.track;
  listening_.selection = selection;
  const double now = sound_.transport.position_seconds;
  const bool is_inside = now >= selection.time.start_seconds && now < selection.time.end_seconds;
  if (!is_inside && (listening_.loops || listening_.part == SoundPart::kAlone))
    engine_.seek(selection.time.start_seconds);
}

void FileSelection::clear() {
  listening_ = {};
}

void FileSelection::set_part(SoundPart part) {
  if (!selection()) return;
  listening_.part = part;
  if (part != SoundPart::kWhole) play_from_its_start();
}

void FileSelection::set_loops(bool loops) {
  if (!selection()) return;
  listening_.loops = loops;
  if (loops) play_from_its_start();
}

void FileSelection::play_from_its_start() {
  constexpr double kRunUpSeconds = 1;  // A gap is heard only after some sound.
  const TimeSpan& time = selection()->time;
  const double now = sound_.transport.position_seconds;
  engine_.set_listening(listening_);
  if (!sound_.transport.playing || now < time.start_seconds || now >= time.end_seconds) {
    const bool needs_run_up = listening_.part == SoundPart::kLeftOut && !listening_.loops;
    engine_.seek(std::max(time.start_seconds - (needs_run_up ? kRunUpSeconds : 0), 0.0));
  }
  engine_.play();
}

void FileSelection::update(const AnalysisSettings& settings, uint64_t opening_number) {
  if (std::exchange(opening_number_, opening_number) != opening_number ||
      sound_.route.source != Source::kFile || sound_.transport.file != path_)
    clear();
  engine_.set_listening(listening_);
  AnalysisSettings minded{.channel = settings.channel,
                          .spectrum = settings.spectrum,
                          .measures_distortion = settings.measures_distortion};
  const auto wanted = selection() ? std::optional(std::pair(*selection(), minded)) : std::nullopt;
  if (std::exchange(measured_for_, wanted) != wanted) {
    measuring_.reset();
    measured_.reset();
    if (wanted) {
      measuring_.emplace(
          [path = path_, what = *wanted](const OnProgress& on_progress) {
            return measure_selection(path, what.first, what.second, on_progress);
          },
          on_news_);
    }
  }
  if (measuring_ && measuring_->is_busy()) measured_ = measuring_->take();
}

}  // namespace twiddle
