#include "ui/analyze/cleaning_panel.h"

#include <fmt/core.h>

#include "ui/device_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

void draw_noise_controls(const RepairLinks& links, bool is_file) {
  DenoiseSettings denoise = links.cleaning->denoise();
  Rect row = panel::next_row();
  if (denoise.noise &&
      icon_button(row.cut_right(px(28)), Icon::kClose, "Forget the sample, and find the noise without one"))
    denoise.noise.reset();
  {
    const bool lacks_pause = is_file && !links.selection->selection();
    const DisabledIf disabled(links.cleaning->is_learning() || lacks_pause);
    if (button(row,
               lacks_pause ? (denoise.noise ? "The noise is learnt" : "Select a pause to learn its noise")
                           : "Learn this noise",
               is_file ? "The noise of the selected pause is then reduced everywhere"
                       : "Keep quiet for two seconds, and then click. That noise is then reduced."))
      links.cleaning.send(&Cleaning::learn_noise);
  }
  panel::toggle("Reduce noise", denoise.is_on,
                "Steady noise, such as hiss or a fan. With no sample, it finds that itself.");
  if (denoise.is_on) {
    panel::slid_number("By at most", denoise.reduce_db, {0, kMostNoiseReductionDb, "%.0f dB", 0.1}, 1,
                       "More is quieter, and less sounds more natural");
    panel::toggle("Hear what is removed", denoise.plays_removed,
                  "If you hear words or notes in it, reduce by less");
  }
  if (denoise != links.cleaning->denoise()) links.cleaning.send(&Cleaning::set_denoise, denoise);
}

void draw_hum_button(const Rect& area, Link<Cleaning> cleaning) {
  const std::optional<double> share = cleaning->hum_share_done();
  const DisabledIf disabled(share.has_value());
  if (button(area, share ? fmt::format("Listening… {:.0f}%", 100 * *share) : "Remove hum",
             "Finds the mains and its harmonics, in the selection if there is one, and adds notches to the "
             "equalizer"))
    cleaning.send(&Cleaning::remove_hum);
}

void draw_selection_numbers(Link<FileSelection> link, double duration_seconds) {
  if (!link->selection() || !panel::fold("Selection", "Its edges, as numbers")) return;
  constexpr double kLeastSeconds = 0.001;
  constexpr double kOpenHz = 96000;
  Selection selection = *link->selection();
  TimeSpan& time = selection.time;
  // An edge that is typed past the other takes that along.
  const double length = time.seconds();
  const double end = std::max(duration_seconds, time.end_seconds);
  if (panel::number("From", time.start_seconds, {0, end - kLeastSeconds, "%.3f s", 0.005},
                    "Where it starts") &&
      time.seconds() <= 0)
    time.end_seconds = std::min(time.start_seconds + length, end);
  if (panel::number("To", time.end_seconds, {kLeastSeconds, end, "%.3f s", 0.005}, "Where it ends") &&
      time.seconds() <= 0)
    time.start_seconds = std::max(time.end_seconds - length, 0.0);
  if (double hz = selection.low_hz.value_or(0);
      panel::number("Lowest", hz, {0, kOpenHz - 1, "%.0f Hz", 1}, "Its lower edge. 0 leaves that open."))
    selection.low_hz = hz > 0 ? std::optional(hz) : std::nullopt;
  if (double hz = selection.high_hz.value_or(kOpenHz);
      panel::number("Highest", hz, {1, kOpenHz, selection.high_hz ? "%.0f Hz" : "Open", 5}, "Its upper edge"))
    selection.high_hz = hz < kOpenHz ? std::optional(hz) : std::nullopt;
  if (selection.low_hz && selection.high_hz && *selection.low_hz >= *selection.high_hz)
    (selection.low_hz != link->selection()->low_hz ? selection.high_hz : selection.low_hz).reset();
  if (selection != *link->selection()) link.send(&FileSelection::select, selection);
}

}  // namespace

void draw_cleaning_panel(const RepairLinks& links, Link<SoundControl> sound) {
  const Source source = sound->route().source;
  if (panel::fold("Clean up", "Take out noise and hum", source == Source::kFile)) {
    if (source != Source::kSystem) {
      draw_monitor_switch(sound);
      draw_noise_controls(links, source == Source::kFile);
    }
    const std::vector<Rect> cells = panel::columns(source == Source::kFile ? 2 : 1);
    draw_hum_button(cells[0], links.cleaning);
    const DisabledIf disabled(links.exporter->share_done().has_value());
    if (source == Source::kFile &&
        button(cells[1], "Export…", "Save a copy of the whole file as you hear it now"))
      links.exporter.send(&Exporter::ask_to_export);
  }
  draw_selection_numbers(links.selection, sound->state().transport.duration_seconds);
}

}  // namespace twiddle::ui
