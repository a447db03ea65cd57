#include "eq/bypass_match.h"

#include <algorithm>
#include <utility>

#include "dsp/window.h"

namespace twiddle {
namespace {

/// Longer than a bar or a phrase, so that the gain does not move with the beat.
constexpr double kMatchMemorySeconds = 3;
constexpr double kMatchFollowSeconds = 1.5;

/// With this overlap, Hann windows give each sample the same weight.
constexpr size_t kMatchHopsPerWindow = 4;

/// ITU-R BS.1770's absolute gate, -70 LUFS.
constexpr double kMatchGatePower = 1.17e-7;

// A band on a lone tone must not leave the next sound blaring or mute.
constexpr double kMostOverPinkNoiseDb = 12;
constexpr double kMostUnderPinkNoiseDb = 20;

}  // namespace

BypassMatch::BypassMatch(std::shared_ptr<const BypassedFilters> filters)
    : filters_(std::move(filters)),
      stft_(make_window(WindowShape::kHann, loudness().transform_size()), loudness().transform_size()),
      power_scale_(sine_power_scale(stft_.window()) / noise_bandwidth_bins(stft_.window()) / 2),
      samples_(stft_.fft_size()),
      spectra_(loudness().layout().channels, AlignedVector<Complex>(stft_.bin_count())),
      heard_(loudness().layout().channels, loudness().bin_count()),
      gain_db_(matching_gain_db()) {}

void BypassMatch::change_to(std::shared_ptr<const BypassedFilters> filters, const History& sound,
                            uint64_t end_frame) {
  filters_ = std::move(filters);
  listen(sound, end_frame);
  gain_db_ = matching_gain_db();
}

void BypassMatch::follow(const History& sound, uint64_t end_frame) {
  const double seconds = listen(sound, end_frame);
  if (seconds == 0) return;
  // Quicker at first, when all that it leaves behind is a guess.
  const double lag_seconds = std::min(kMatchFollowSeconds, heard_seconds_ / 4);
  gain_db_ = std::lerp(matching_gain_db(), gain_db_, std::exp(-seconds / lag_seconds));
}

/// Returns how many seconds of sound were new.
double BypassMatch::listen(const History& sound, uint64_t end_frame) {
  const double rate_hz = loudness().layout().rate_hz;
  const size_t hop_frames = stft_.fft_size() / kMatchHopsPerWindow;
  const uint64_t oldest_frame = end_frame - std::min<uint64_t>(end_frame, sound.safe_frames());
  if (next_window_frame_ < oldest_frame) {
    missed_frames_ += oldest_frame - next_window_frame_;
    next_window_frame_ = oldest_frame;
  }
  double seconds = 0;
  for (; next_window_frame_ + stft_.fft_size() <= end_frame; next_window_frame_ += hop_frames) {
    const double power = window_power(sound, next_window_frame_);
    if (power < kMatchGatePower) continue;
    const uint64_t aged_frames = hop_frames + std::exchange(missed_frames_, 0);
    heard_.scale(std::exp(-(aged_frames / rate_hz) / kMatchMemorySeconds));
    heard_.add(spectra_, 1 / std::max(power, 1.0));  // A burst far past full scale would stay for minutes.
    seconds += hop_frames / rate_hz;
  }
  heard_seconds_ += seconds;
  return seconds;
}

/// Leaves the window's spectra in `spectra_`.
double BypassMatch::window_power(const History& sound, uint64_t first_frame) {
  for (size_t c = 0; c < spectra_.size(); ++c) {
    sound.read(c, first_frame, samples_);
    stft_.forward(samples_, spectra_[c]);
  }
  return power_scale_ * loudness().plain_power(spectra_);
}

double BypassMatch::matching_gain_db() const {
  const double pink_db = loudness().db_for_pink_noise();
  const double wanted_db = heard_seconds_ > 0 ? loudness().db_for(heard_) : pink_db;
  const double gain_db =
      std::clamp(wanted_db, pink_db - kMostUnderPinkNoiseDb, pink_db + kMostOverPinkNoiseDb);
  return filters_->keeps_headroom ? std::min(gain_db, 0.0) : gain_db;
}

}  // namespace twiddle
