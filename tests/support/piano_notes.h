#pragma once

#include "support/signals.h"

// A made piano, apart from the code under test.
namespace twiddle::test {

constexpr int kPianoRateHz = 24000;

/// An upright's B.
inline double made_inharmonicity(int note) {
  return std::exp(-0.08 * note - 6.2) + std::exp(0.09 * note - 13.4);
}

inline double equal_note_hz(double note) {
  return 440 * std::exp2((note - 69) / 12);
}

/// How far a partial lies over that multiple of the first.
inline double sharpness_cents(int number, double inharmonicity) {
  return 600 * std::log2((1 + inharmonicity * number * number) / (1 + inharmonicity));
}

/// After 0.1 s of faint noise. Low partials are all but missing, and high ones die fast.
inline std::vector<float> struck_string(double first_hz, double inharmonicity) {
  constexpr size_t kOnset = kPianoRateHz / 10;
  std::vector<float> sound = white_noise(16 * kOnset, 1, 3e-4F);
  for (int number = 1; number <= 20; ++number) {
    const double hz = first_hz * number * std::exp2(sharpness_cents(number, inharmonicity) / 1200);
    if (hz > 0.45 * kPianoRateHz) break;
    const std::complex<double> step =
        std::exp(std::complex(-0.5 - hz / 300, kTurn * hz) / (1.0 * kPianoRateHz));
    std::complex<double> phasor =
        std::polar(0.2 / number * std::min(1.0, std::pow(hz / 110, 4)), 1.0 * number * number);
    for (size_t n = kOnset; n < sound.size(); ++n) {
      sound[n] += static_cast<float>(phasor.imag());
      phasor *= step;
    }
  }
  return sound;
}

inline std::vector<float> struck_key(int note, double cents = 0) {
  return struck_string(equal_note_hz(note + cents / 100), made_inharmonicity(note));
}

}  // namespace twiddle::test
