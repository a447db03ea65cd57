#include "model/whole_file.h"

#include <utility>

namespace twiddle {

void WholeFile::update(const Preferences& preferences, uint64_t opening_number, bool is_window_shown) {
  const std::filesystem::path path = sound_.route.source == Source::kFile ? sound_.transport.file : "";
  if (path != path_ || opening_number != opening_number_) {
    path_ = path;
    opening_number_ = opening_number;
    overview_.reset();
    zoom_.reset();
  }
  is_shown_ =
      !path.empty() && preferences.window.view == View::kAnalyze && preferences.analyze.shows_whole_file;
  const bool is_seen = is_shown_ && is_window_shown;
  if (overview_) overview_->set_paused(!is_seen);
  if (!is_seen) return;
  if (!overview_) overview_ = std::make_unique<FileOverview>(path, on_news_);
  follow_playhead();
  if (columns_ == 0) return;
  overview_->look_at({zoom_ ? zoom_->low : 0, zoom_ ? std::optional(zoom_->high) : std::nullopt, columns_,
                      preferences.analysis.channel, preferences.analysis.spectrogram});
}

/// Turns the page as the playhead runs off it, unless pages would fly by.
void WholeFile::follow_playhead() {
  constexpr double kShortestTurnedPageSeconds = 2;
  const double now = sound_.transport.position_seconds;
  const double before = std::exchange(playhead_seconds_, now);
  if (!zoom_ || !sound_.transport.playing || zoom_->high - zoom_->low < kShortestTurnedPageSeconds) return;
  if (before >= zoom_->low && before <= zoom_->high && now > zoom_->high)
    show(zoom_->part(zoom_->share_of(now), zoom_->share_of(now) + 1, all_seconds()));
}

Axis WholeFile::all_seconds() const {
  const double known = overview_ ? overview_->duration_seconds() : 0;
  const double duration = known > 0 ? known : sound_.transport.duration_seconds;
  return {0, duration > 0 ? duration : 1};
}

void WholeFile::show(const Axis& seconds) {
  const bool is_all = seconds.high - seconds.low >= all_seconds().high * (1 - 1e-9);
  zoom_ = is_all ? std::nullopt : std::optional(seconds);
}

}  // namespace twiddle
