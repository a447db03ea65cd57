#include "cli/terminal_spectrum.h"

#include "analysis/average_spectrum.h"
#include "analysis/live_spectrum.h"
#include "cli/console.h"
#include "cli/live_screen.h"

namespace twiddle::cli {

Spectrum measure_spectrum(SoundSource& source, SpectrumOptions options) {
  AverageSpectrum average(source.format(), options);
  std::optional<LiveSpectrum> live;
  if (source.is_live() && results_go_to_terminal()) live.emplace(source.format(), options, Averaging::kFast);
  LiveScreen screen;
  for (std::span<const float> frames = source.next(); !frames.empty(); frames = source.next()) {
    average.push(frames);
    if (!live) continue;
    live->push(frames);
    if (screen.is_due()) screen.draw(spectrum_chart(live->current(), source.name() + "  ·  Ctrl-C stops"));
  }
  if (live) screen.draw({});
  return average.result();
}

}  // namespace twiddle::cli
