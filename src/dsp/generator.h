#pragma once

#include <array>
#include <atomic>
#include <span>

#include "dsp/fade.h"
#include "dsp/names.h"
#include "dsp/noise.h"
#include "dsp/units.h"

namespace twiddle {

enum class Waveform { kSine, kSweep, kWhiteNoise, kPinkNoise, kReferenceTone };

constexpr std::array<Named<Waveform>, 4> kTestWaveforms{{
    {Waveform::kSine, "sine", "Sine"},
    {Waveform::kSweep, "sweep", "Sweep"},
    {Waveform::kWhiteNoise, "white", "White noise"},
    {Waveform::kPinkNoise, "pink", "Pink noise"},
}};

struct GeneratorSettings {
  bool is_on = false;
  Waveform waveform = Waveform::kSine;
  double frequency_hz = 1000;
  double level_db = -20;  ///< Noise has the power of a sine this high.

  bool operator==(const GeneratorSettings&) const = default;
};

/// Set from any thread.
struct GeneratorControls {
  std::atomic<bool> is_on{false};
  std::atomic<Waveform> waveform{Waveform::kSine};
  std::atomic<double> frequency_hz{1000};
  std::atomic<float> amplitude{0};

  /// A signal that is switched off fades out as it was.
  void set(const GeneratorSettings& settings) {
    if (settings.is_on) {
      waveform = settings.waveform;
      frequency_hz = settings.frequency_hz;
      amplitude = static_cast<float>(db_to_amplitude(settings.level_db));
    }
    is_on = settings.is_on;
  }
};

/// Test signals and the tuner's reference tone. Whatever changes, it fades.
class Generator {
public:
  explicit Generator(StreamFormat format)
      : format_(format), gain_(0, format.rate_hz, 0.08), pink_(format.rate_hz) {}

  /// Audio thread, wait-free. Adds to every channel of `frames`.
  void add_to(std::span<float> frames, const GeneratorControls& controls) noexcept;

private:
  float next_sample(double frequency_hz) noexcept;

  StreamFormat format_;
  SmoothGain gain_;
  Waveform waveform_ = Waveform::kSine;
  double turns_ = 0;
  double sweep_seconds_ = 0;
  WhiteNoise white_;
  PinkNoise pink_;
};

}  // namespace twiddle
