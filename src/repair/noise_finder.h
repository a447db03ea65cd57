#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "repair/noise_profile.h"

namespace twiddle {

/// Finds the noise of a whole recording in its pauses, in memory that does not grow with it. The pauses are
/// the lowest level at which the sound dwells, if what they hold lies under all the rest too.
class NoiseFinder {
public:
  explicit NoiseFinder(StreamFormat format);

  void add(std::span<const float> frames);

  /// Nothing if the sound has no pause.
  std::optional<NoiseProfile> profile() const;

private:
  /// Some moments of the sound, each a few frames long.
  struct Moments {
    size_t count = 0;
    std::vector<double> summed_power;
  };

  void file_moment();
  int moment_level_db() const;
  Moments moments_between(int lowest_db, int highest_db) const;
  size_t count_around(int level_db) const;
  std::optional<int> pause_level_db() const;
  double absent_share(std::span<const float> noise) const;

  double rate_hz_;
  NoiseFrames frames_;
  std::vector<float> moment_;
  std::vector<float> moment_db_;
  size_t frames_in_moment_ = 0;
  size_t moment_count_ = 0;
  std::map<int, Moments> by_level_db_;
  std::vector<uint32_t> bin_counts_;  ///< For each step of level, how often each bin stood there.
};

}  // namespace twiddle
