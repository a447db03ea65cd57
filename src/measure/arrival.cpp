#include "measure/arrival.h"

#include <algorithm>

#include "measure/pieces.h"

namespace twiddle {
namespace {

// As shares of the peak.
constexpr double kDirectShare = 0.5;  ///< Echoes that coincide can outdo the direct sound.
constexpr double kOnsetShare = 0.1;
constexpr double kFaintShare = 0.001;

constexpr double kQuietLeadSeconds = 0.005;
constexpr double kLongestLeadSeconds = 0.1;

}  // namespace

Arrival arrival_in(std::span<const float> response, double rate_hz, double noise_peak) {
  const double peak = std::abs(response[index_of_largest(response)]);
  const auto least_for = [&](double share) { return std::min(std::max(share * peak, noise_peak), peak); };
  const auto first_at = [&](double least) -> size_t {
    return std::ranges::find_if(response, [&](float sample) { return std::abs(sample) >= least; }) -
           response.begin();
  };
  size_t direct = first_at(least_for(kDirectShare));
  while (direct + 1 < response.size() && std::abs(response[direct + 1]) > std::abs(response[direct]))
    ++direct;

  const size_t onset = first_at(least_for(kOnsetShare));
  const double faint = least_for(kFaintShare);
  size_t start = onset;
  for (size_t quiet = 0;
       start > 0 && quiet < kQuietLeadSeconds * rate_hz && onset - start < kLongestLeadSeconds * rate_hz;) {
    --start;
    quiet = std::abs(response[start]) >= faint ? 0 : quiet + 1;
  }
  return {start, onset, fine_peak(response, direct).index};
}

}  // namespace twiddle
