#include "eq/made_rooms.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

#include "dsp/units.h"
#include "fft/real_fft.h"

namespace twiddle {
namespace {

struct RoomShape {
  double first_reflection_seconds;
  double dense_after_seconds;  ///< By then the single reflections have merged.
  double decay_seconds;        ///< To fall by 60 dB, in the middle of the range.
  double dull_above_hz;        ///< Where walls and air take as much again.
};

constexpr RoomShape kSmallRoom{0.006, 0.03, 0.45, 6000};
constexpr RoomShape kHall{0.022, 0.11, 1.9, 4500};

/// Single reflections that thicken into noise, with the same power all the way.
AlignedVector<float> reflections(const RoomShape& shape, size_t size, double rate_hz, uint32_t seed) {
  constexpr double kDenseReflectionsPerSecond = 3000;
  std::mt19937 random(seed);
  const auto share = [&] { return random() / static_cast<double>(std::mt19937::max()); };
  AlignedVector<float> taps(size);
  for (double seconds = shape.first_reflection_seconds * (1 + 0.4 * share()); seconds * rate_hz < size;) {
    // In a room their number grows with the square of time.
    const double gap_seconds =
        1 / (kDenseReflectionsPerSecond * std::min(std::pow(seconds / shape.dense_after_seconds, 2), 4.0));
    taps[static_cast<size_t>(seconds * rate_hz)] += (share() < 0.5 ? -1 : 1) * std::sqrt(gap_seconds);
    seconds += gap_seconds * 2 * share();
  }
  return taps;
}

/// Cuts the reflections into overlapping octaves, and lets each die away at its own pace.
std::vector<float> reverberation(const RoomShape& shape, double rate_hz, uint32_t seed) {
  constexpr double kLowestOctaveHz = 125;
  constexpr int kOctaves = 8;
  constexpr double kRumbleHz = 70;
  const auto length = static_cast<size_t>(1.3 * shape.decay_seconds * rate_hz);
  RealFft fft(std::bit_ceil(length + length / 8));
  AlignedVector<float> samples = reflections(shape, length, rate_hz, seed);
  samples.resize(fft.size());
  AlignedVector<Complex> whole(fft.bin_count());
  fft.forward(samples, whole);
  std::vector<float> octave_of_bin(whole.size());
  for (size_t k = 0; k < whole.size(); ++k) {
    const auto hz = static_cast<float>(std::max<size_t>(k, 1) * rate_hz / fft.size());
    octave_of_bin[k] = std::clamp<float>(std::log2(hz / kLowestOctaveHz), 0, kOctaves - 1);
    whole[k] *=
        hz * hz / (hz * hz + kRumbleHz * kRumbleHz) / std::sqrt(1 + std::pow(hz / shape.dull_above_hz, 2));
  }

  std::vector<float> taps(length);
  AlignedVector<Complex> part(whole.size());
  for (int octave = 0; octave < kOctaves; ++octave) {
    for (size_t k = 0; k < whole.size(); ++k)
      part[k] = whole[k] * std::max(1 - std::abs(octave_of_bin[k] - octave), 0.0F);
    fft.inverse(part, samples);
    const double centre_hz = kLowestOctaveHz * (1 << octave);
    const double decay_seconds = 1.15 * shape.decay_seconds / (1 + centre_hz / shape.dull_above_hz);
    const double fall = db_to_amplitude(-60 / (decay_seconds * rate_hz));
    double gain = 1;
    for (size_t n = 0; n < length && gain > 1e-6; ++n, gain *= fall) taps[n] += samples[n] * gain;
  }
  return taps;
}

}  // namespace

std::shared_ptr<const ImpulseResponse> MadeRooms::response(RoomSize size) {
  std::shared_ptr<const ImpulseResponse>& kept = responses_[static_cast<size_t>(size)];
  if (kept) return kept;
  ImpulseResponse made{name_of(size, kRoomSizes).key, rate_hz_};
  for (uint32_t path = 0; path < kTrueStereoPaths; ++path)
    made.channels.push_back(reverberation(size == RoomSize::kHall ? kHall : kSmallRoom, rate_hz_, path + 1));
  const auto gain = static_cast<float>(db_to_amplitude(-response_loudness_db(made)));
  for (std::vector<float>& taps : made.channels) {
    for (float& tap : taps) tap *= gain;
  }
  return kept = std::make_shared<const ImpulseResponse>(std::move(made));
}

double response_loudness_db(const ImpulseResponse& response) {
  constexpr size_t kLeastSize = 8192;
  constexpr double kLowestJudgedHz = 100;
  constexpr double kHighestJudgedHz = 4000;
  if (response.is_missing()) return 0;
  RealFft fft(std::max(std::bit_ceil(response.channels[0].size()), kLeastSize));
  AlignedVector<float> padded(fft.size());
  AlignedVector<Complex> spectrum(fft.bin_count());
  const double bin_hz = response.rate_hz / fft.size();
  const size_t end = std::min(static_cast<size_t>(kHighestJudgedHz / bin_hz), spectrum.size());
  double power = 0;
  double weights = 0;
  for (const std::vector<float>& taps : response.channels) {
    std::ranges::copy(taps, padded.begin());
    fft.forward(padded, spectrum);
    for (auto k = static_cast<size_t>(kLowestJudgedHz / bin_hz) + 1; k < end; ++k) {
      power += std::norm(spectrum[k]) / k;
      weights += 1.0 / k;
    }
  }
  const double paths_into_an_output = response.channels.size() == kTrueStereoPaths ? 2 : 1;
  return weights > 0 ? power_to_db(paths_into_an_output * power / weights) : 0;
}

}  // namespace twiddle
