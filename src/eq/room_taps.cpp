#include "eq/room_taps.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "dsp/resampler.h"
#include "eq/magnitude_design.h"
#include "eq/recursive_taps.h"
#include "fft/circular_convolution.h"

namespace twiddle {
namespace {

/// A resampled impulse rings on both sides. Cutting the part before time zero would change the gain, so
/// it stays, as a short lead.
ChannelTaps resampled_response(const std::vector<float>& taps, double from_hz, double to_hz) {
  if (from_hz == to_hz) return {.taps = taps};
  // The padding is a whole number of samples at both rates.
  const auto common_hz = static_cast<double>(std::gcd(std::lround(from_hz), std::lround(to_hz)));
  const double padding_seconds = std::ceil(256 / std::min(from_hz, to_hz) * common_hz) / common_hz;
  const size_t padding = std::lround(padding_seconds * from_hz);
  std::vector<float> padded(taps.size() + 2 * padding);
  std::ranges::copy(taps, padded.begin() + padding);

  Resampler resampler({from_hz, 1}, to_hz);
  const std::span<const float> body = resampler.process(padded);
  ChannelTaps result{.taps = {body.begin(), body.end()},
                     .lead_frames = static_cast<size_t>(std::lround(padding_seconds * to_hz))};
  const std::span<const float> rest = resampler.finish();
  result.taps.insert(result.taps.end(), rest.begin(), rest.end());

  double energy = 0;
  for (float& tap : result.taps) {
    tap *= static_cast<float>(from_hz / to_hz);  // More taps to the second each weigh less.
    energy += tap * tap;
  }
  size_t silent = 0;
  for (double sum = 0;
       silent < result.lead_frames && (sum += std::abs(result.taps[silent])) < 1e-5 * std::sqrt(energy);) {
    ++silent;
  }
  result.taps.erase(result.taps.begin(), result.taps.begin() + silent);
  result.lead_frames -= silent;
  return result;
}

void require_short_enough(size_t frames) {
  if (frames <= kMaxFilterTaps) return;
  throw std::runtime_error(fmt::format(
      "impulse responses and delays come to more than {} samples on one channel, the limit. Shorten them.",
      kMaxFilterTaps));
}

void put_in_series(ChannelTaps& filter, const ChannelTaps& next) {
  filter.taps = taps_in_series(filter.taps, next.taps);
  filter.lead_frames += next.lead_frames;
  filter.error_db += next.error_db;
}

}  // namespace

void scale_taps(std::span<float> taps, double gain) {
  for (float& tap : taps) tap = static_cast<float>(tap * gain);
}

std::vector<float> taps_in_series(std::span<const float> first, std::span<const float> second) {
  if (first.empty() || second.empty()) return {};
  require_short_enough(std::min(first.size(), second.size()) > 1 ? first.size() + second.size() - 1 : 0);
  // A delay stays exact zeros, which cost the convolver nothing, and a gain stays a plain product.
  size_t delay_frames = 0;
  for (std::span<const float>* taps : {&first, &second}) {
    for (; taps->size() > 1 && taps->front() == 0; *taps = taps->subspan(1)) ++delay_frames;
  }
  if (first.size() == 1) std::swap(first, second);
  std::vector<float> taps(first.begin(), first.end());
  if (second.size() == 1) {
    scale_taps(taps, second[0]);
  } else {
    taps = linear_convolution(first, second);
  }
  taps.insert(taps.begin(), delay_frames, 0.0F);
  return taps;
}

ChannelTaps room_taps(const RoomChain& chain, double rate_hz) {
  require_short_enough(chain.tail_frames(rate_hz));
  ChannelTaps filter;
  if (!chain.curves.empty()) {
    FittedTaps fitted = minimum_phase_taps(chain.curves, rate_hz);
    put_in_series(filter, {.taps = std::move(fitted.taps), .error_db = fitted.error_db});
  }
  for (const auto& [file, channel] : chain.responses) {
    put_in_series(filter, resampled_response(file->channels[channel], file->rate_hz, rate_hz));
  }
  filter.taps.insert(filter.taps.begin(), chain.delay_frames, 0.0F);
  return filter;
}

}  // namespace twiddle
