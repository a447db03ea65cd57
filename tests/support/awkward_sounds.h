#pragma once

#include <array>

#include "support/signals.h"

// Seeded sounds that go where music does not, for whatever must survive any file.
namespace twiddle::test {

/// The least and the most that a file may have, usual ones, and odd ones.
inline constexpr std::array kAwkwardRatesHz{1000,  1001,  3363,  3364,   8000,   11025, 22051,
                                            44100, 48000, 96000, 192000, 384000, 768000};

/// From one pitch to another at an even pace in cents, with `partials` that fall as 1/n.
struct Glide {
  double from_hz = 0;
  double to_hz = 0;
  double seconds = 1;
  int partials = 1;

  double hz_at(double time_seconds) const {
    return from_hz * std::pow(to_hz / from_hz, time_seconds / seconds);
  }

  std::vector<float> samples(double rate_hz) const {
    std::vector<float> out(std::lround(seconds * rate_hz));
    const double growth = std::pow(to_hz / from_hz, 1.0 / out.size());
    double hz = from_hz;
    double turns = 0;
    for (float& sample : out) {
      turns += (hz *= growth) / rate_hz;
      for (int n = 1; n <= partials && n * hz <= rate_hz / 2; ++n)
        sample += 0.2 * std::sin(kTurn * n * turns) / n;
    }
    return out;
  }
};

/// Glides from below hearing to half the rate and back, bursts, clicks, DC and silence in a seeded order,
/// each at a level from far below the last bit to 1e10, the most that the readers let through.
inline std::vector<float> awkward_sound(double rate_hz, double seconds, unsigned seed) {
  std::mt19937 random(seed);
  std::array kinds{0, 1, 2, 3, 4, 5, 6, 6};
  std::shuffle(kinds.begin(), kinds.end(), random);
  std::vector<float> sound;
  for (const int kind : kinds) {
    const double part_seconds = seconds / kinds.size() * (50 + random() % 100) / 100;
    std::vector<float> part(std::lround(part_seconds * rate_hz));
    if (kind == 0) part = Glide{3, rate_hz / 2, part_seconds}.samples(rate_hz);
    if (kind == 1) part = Glide{rate_hz / 2, 3, part_seconds, 2}.samples(rate_hz);
    if (kind == 2) part = white_noise(part.size(), random());
    if (kind == 3) part[random() % part.size()] = 1;
    for (size_t n = 0; (kind == 4 || kind == 5) && n < part.size(); ++n)
      part[n] = kind == 4 || n % 2 == 0 ? 1 : -1;
    const float gain = std::array{1e-30F, 1e-6F, 0.1F, 1.0F, 1.0F, 1e10F}[random() % 6];
    for (const float sample : part) sound.push_back(gain * sample);
  }
  return sound;
}

/// Hands whole frames to `take` in pieces of seeded sizes, from none to thousands.
template <class Take>
void in_random_blocks(std::span<const float> frames, size_t channels, unsigned seed, const Take& take) {
  std::mt19937 random(seed);
  while (!frames.empty()) {
    const size_t most = size_t{2} << random() % 14;
    const size_t count = std::min(random() % most * channels, frames.size());
    take(frames.first(count));
    frames = frames.subspan(count);
  }
}

}  // namespace twiddle::test
