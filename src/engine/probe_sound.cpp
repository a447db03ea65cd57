#include "engine/probe_sound.h"

#include <fmt/core.h>

#include "eq/equalizer.h"
#include "formats/presets/preset_resolver.h"

namespace twiddle {
namespace {

constexpr size_t kRenderCallFrames = 4096;

/// Rounding in a filter that leaves the level as it is.
constexpr double kHarmlessExcessDb = 0.001;

void equalize_probe(ProbeSound& sound, const SoundLayout& layout, const EqDesign& design) {
  const EqReport& report = design.report;
  const size_t echo_frames = std::max(report.tail_frames, report.peak_frames);
  sound.frames.resize(sound.frames.size() +
                      (report.delay_frames + std::max(report.ring_frames, echo_frames)) * layout.channels);
  sound.due_frames += report.delay_frames + echo_frames;
  sound.warnings = report.warnings;
  Equalizer(layout, design.filters, {.typical_call_frames = kRenderCallFrames, .changeable = false})
      .process(sound.frames);
}

void refuse_clipping(std::span<const float> frames) {
  float peak = 0;
  for (const float sample : frames) peak = std::max(peak, std::abs(sample));
  if (const double excess_db = amplitude_to_db(peak); excess_db > kHarmlessExcessDb) {
    throw std::runtime_error(
        fmt::format("the test signal would clip, {:.1f} dB over full scale. Lower its level by {:.0f} dB.",
                    excess_db, std::ceil(excess_db)));
  }
}

}  // namespace

ProbeSound render_probe(const Probe& probe, const SoundLayout& output, const std::string& output_name) {
  std::vector<float> signal = probe.make_signal(output.rate_hz);
  silence_broken_samples(signal);
  ProbeSound sound{.frames = std::vector<float>(signal.size() * output.channels),
                   .due_frames = signal.size()};
  insert_channel(signal, output.channels, probe.speaker, sound.frames);
  if (probe.through) {
    equalize_probe(sound, output,
                   StreamDesigner(output, EqDesigner::Use::kLive).design(*probe.through, output_name));
  }
  refuse_clipping(sound.frames);
  return sound;
}

}  // namespace twiddle
