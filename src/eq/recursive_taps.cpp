#include "eq/recursive_taps.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "dsp/denormals.h"

namespace twiddle {
namespace {

constexpr double kTailTolerance = 1e-6;
constexpr size_t kChunkTaps = 512;

[[noreturn]] void refuse_long_ring() {
  throw std::runtime_error("a filter rings for more than " + std::to_string(kMaxFilterTaps) +
                           " samples, the limit. Lower its Q or its gain, or raise its frequency.");
}

/// Samples in which the slowest pole decays by 1/e, to within a factor of two.
size_t slowest_decay_taps(std::span<const Section> sections) {
  size_t taps = kChunkTaps;
  for (const Section& section : sections) {
    while (!poles_lie_within(section.a, std::exp(-1.0 / taps))) {
      taps *= 2;
      if (taps > kMaxFilterTaps / 8) refuse_long_ring();
    }
  }
  return taps;
}

/// Runs the sections in transposed direct form II, in double precision.
class Cascade {
public:
  explicit Cascade(std::span<const Section> sections) {
    for (const Section& s : sections) {
      if (s.b.size() == 3) {
        biquads_.push_back({s.b[0], s.b[1], s.b[2], s.a[1], s.a[2]});
      } else {
        others_.emplace_back(&s, std::vector<double>(s.b.size()));
      }
    }
  }

  double next(double value) {
    for (Biquad& f : biquads_) {
      const double out = f.b0 * value + f.state1;
      f.state1 = f.b1 * value + f.state2 - f.a1 * out;
      f.state2 = f.b2 * value - f.a2 * out;
      value = out;
    }
    for (auto& [section, state] : others_) {
      const double out = section->b[0] * value + state[0];
      for (size_t i = 1; i < state.size(); ++i)
        state[i - 1] = section->b[i] * value - section->a[i] * out + state[i];
      value = out;
    }
    return value;
  }

private:
  struct Biquad {
    double b0, b1, b2, a1, a2;
    double state1 = 0;
    double state2 = 0;
  };
  std::vector<Biquad> biquads_;
  std::vector<std::pair<const Section*, std::vector<double>>> others_;
};

}  // namespace

std::vector<float> recursive_taps(std::span<const Section> sections) {
  if (sections.empty()) return {1.0F};
  const FlushDenormals flush;
  // A stretch this long loses at least 1/e, so what follows it sums to less than it does.
  const size_t stretch_taps = slowest_decay_taps(sections);
  Cascade cascade(sections);
  std::vector<float> taps;
  double energy = 0;
  double stretch_sum = 0;
  const auto allowed_tail = [&] { return kTailTolerance * std::min(std::sqrt(energy), 1.0); };
  do {
    if (taps.size() >= kMaxFilterTaps) refuse_long_ring();
    stretch_sum = 0;
    for (size_t i = 0; i < stretch_taps; ++i) {
      const double tap = cascade.next(taps.empty() ? 1 : 0);
      taps.push_back(static_cast<float>(tap));
      stretch_sum += std::abs(tap);
      energy += tap * tap;
    }
    if (!(energy < 1e20))
      throw std::runtime_error("the filters together boost by more than 200 dB, the limit");
  } while (stretch_sum > allowed_tail() / 2);

  for (double dropped = 0; taps.size() > 1 && (dropped += std::abs(taps.back())) <= allowed_tail() / 2;) {
    taps.pop_back();
  }
  return taps;
}

}  // namespace twiddle
