#include "engine/file_scan.h"

#include <algorithm>
#include <bit>
#include <numbers>

namespace twiddle {
namespace {

/// A window this many pixels wide starts to shorten, with the root of the zoom: time and frequency share the
/// blur.
constexpr double kWidestFullWindowPixels = 64;

/// Reassignment keeps a column for each hop in a window.
constexpr size_t kMostHopsPerWindow = 256;

/// Bounds the memory at high rates with many channels.
constexpr size_t kMostWindowSamples = size_t{1} << 19;

constexpr size_t kLeastWindowFrames = 64;
constexpr size_t kMostStepSamples = size_t{1} << 15;
constexpr size_t kMostStepHops = 16;

/// How many plain windows of sound go into one hop's levels.
size_t windows_in_reach(SpectrogramMode mode) {
  return mode == SpectrogramMode::kPlain ? 1 : mode == SpectrogramMode::kMultiResolution ? 16 : 4;
}

/// Widens the ranges of the even and the odd samples, and returns the sum of the squares.
float measure_samples(std::span<const float> samples, std::array<SampleRange, 2>& sides) {
  constexpr size_t kLanes = 32;  // Side by side, so that the compiler can use vectors.
  size_t i = 0;
  float sum = 0;
  if (samples.size() >= kLanes) {
    std::array<float, kLanes> squares{};
    std::array<float, kLanes> lowest{};
    std::copy_n(samples.begin(), kLanes, lowest.begin());
    std::array<float, kLanes> highest = lowest;
    for (; i + kLanes <= samples.size(); i += kLanes) {
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const float sample = samples[i + lane];
        lowest[lane] = sample < lowest[lane] ? sample : lowest[lane];
        highest[lane] = sample > highest[lane] ? sample : highest[lane];
        squares[lane] += sample * sample;
      }
    }
    for (size_t lane = 0; lane < kLanes; ++lane) {
      sides[lane % 2].include({lowest[lane], highest[lane]});
      sum += squares[lane];
    }
  }
  for (; i < samples.size(); ++i) {
    sides[i % 2].include({samples[i], samples[i]});
    sum += samples[i] * samples[i];
  }
  return sum;
}

}  // namespace

SpectrogramGrid grid_for_pixels(StreamFormat format, double frames_per_pixel, SpectrogramMode mode) {
  const size_t plain = plain_window_frames(format.rate_hz);
  // Rounding in the times of a look must not change the grid as it pans.
  const double frames = std::max(std::floor(frames_per_pixel + 1e-3), 1.0);
  SpectrogramGrid grid{.mode = mode_for_pixels(mode, frames, format.rate_hz)};
  const double balanced = std::sqrt(frames * kWidestFullWindowPixels * plain);
  grid.plain_frames = std::max(
      std::bit_floor(std::min({plain, static_cast<size_t>(balanced * std::numbers::sqrt2),
                               static_cast<size_t>(frames) * kMostHopsPerWindow,
                               kMostWindowSamples / (format.channels * windows_in_reach(grid.mode))})),
      kLeastWindowFrames);
  const size_t longest_hop = longest_hop_frames(grid.mode, format.rate_hz) * grid.plain_frames / plain;
  grid.hops_per_column = static_cast<uint64_t>(std::ceil(frames / longest_hop));
  grid.hop_frames = static_cast<size_t>(frames / grid.hops_per_column);
  return grid;
}

FileScan::FileScan(AudioReader& reader, bool is_fresh, std::optional<size_t> channel,
                   const SpectrogramGrid& grid, int64_t first_column)
    : reader_(reader),
      picker_(SoundLayout(reader.info().format.rate_hz, reader.info().speakers), channel),
      channels_(picker_.format().channels),
      column_frames_(grid.column_frames()),
      next_column_(first_column),
      step_frames_(std::min(kMostStepHops * grid.hop_frames, kMostStepSamples / channels_)),
      silence_(step_frames_ * channels_),
      wave_start_(first_column * column_frames_) {
  const size_t run_up_hops = grid.plain_frames * windows_in_reach(grid.mode) / 2 / grid.hop_frames + 1;
  spectrogram_ = make_held_spectrogram(picker_.format(), grid, run_up_hops);
  position_ = wave_start_ + static_cast<int64_t>(grid.hop_frames / 2) -
              static_cast<int64_t>(run_up_hops * grid.hop_frames);
  read_until_ = std::max<int64_t>(position_, 0);
  if (!is_fresh || read_until_ > 0) reader_.seek(read_until_);
}

std::span<const float> FileScan::next_frames() {
  if (position_ < 0) return std::span(silence_).first(std::min(-position_, step_frames_) * channels_);
  if (unused_.empty() && !has_ended_) {
    unused_ = picker_.pick(reader_.read());
    read_until_ += static_cast<int64_t>(unused_.size() / channels_);
    has_ended_ = unused_.empty();
  }
  if (has_ended_) return silence_;
  const std::span<const float> frames = unused_.first(std::min(unused_.size(), silence_.size()));
  unused_ = unused_.subspan(frames.size());
  return frames;
}

void FileScan::measure_wave(std::span<const float> frames) {
  const int64_t end = position_ + static_cast<int64_t>(frames.size() / channels_);
  for (int64_t from = std::max(position_, wave_start_); from < end;) {
    const int64_t to = std::min(end, wave_start_ + column_frames_);
    if (!has_ended_ || wave_frames_ == 0) {  // The silence after the end would thin the last column.
      square_sum_ += measure_samples(frames.subspan((from - position_) * channels_, (to - from) * channels_),
                                     wave_.sides);
      wave_frames_ += to - from;
    }
    from = to;
    if (to < wave_start_ + column_frames_) break;
    if (channels_ != 2) {
      wave_.sides[0].include(wave_.sides[1]);
      wave_.sides[1] = wave_.sides[0];
    }
    wave_.mean_square = static_cast<float>(square_sum_ / static_cast<double>(wave_frames_ * channels_));
    waves_.push_back(wave_);
    wave_ = {};
    square_sum_ = 0;
    wave_frames_ = 0;
    wave_start_ = to;
  }
  position_ = end;
}

void FileScan::step(const OnColumn& on_column) {
  const std::span<const float> frames = next_frames();
  measure_wave(frames);
  spectrogram_->push(frames, [&](const SpectrogramColumn& levels_db) {
    constexpr float kMostDb = 300;
    auto column = std::make_shared<FileColumn>();
    for (size_t row = 0; row < levels_db.size(); ++row) {
      const float level_db = levels_db[row] > -kMostDb ? std::min(levels_db[row], kMostDb) : -kMostDb;
      column->levels[row] = static_cast<int16_t>(level_db * FileColumn::kStepsPerDb);
    }
    column->wave = waves_.front();
    waves_.pop_front();
    on_column(next_column_++, std::move(column));
  });
}

}  // namespace twiddle
