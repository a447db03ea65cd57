#include "ui/analyze/generator_panel.h"

#include "ui/panel.h"

namespace twiddle::ui {

void draw_generator_panel(Link<AnalyzerState> analyzer) {
  GeneratorSettings signal = analyzer->test_signal();
  panel::toggle("Play", signal.is_on, "It fades in, and never starts above −30 dB");
  panel::choice("Signal", signal.waveform, kTestWaveforms, "The sweep rises from 20 Hz to 20 kHz in 10 s");
  if (signal.waveform == Waveform::kSine)
    panel::number("Frequency", signal.frequency_hz, {5, 24000, "%.5g Hz", 0.004, true},
                  "The sine's frequency");
  panel::number("Level", signal.level_db, {-90, 0, "%.1f dB", 0.1},
                "The generator's RMS level. Mind your ears and your tweeters.");
  if (signal != analyzer->test_signal()) analyzer.send(&AnalyzerState::set_test_signal, signal);
}

}  // namespace twiddle::ui
