#include "formats/presets/response_export.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/audio/audio_writer.h"

namespace twiddle {
namespace {

bool mixes_channels(const FirMatrix& matrix) {
  for (size_t path = 0; path < matrix.paths.size(); ++path) {
    if (path % (matrix.channels + 1) != 0 && !matrix.paths[path].empty()) return true;
  }
  return false;
}

std::vector<std::vector<float>> response_channels(const FirMatrix& matrix) {
  if (mixes_channels(matrix)) {
    if (matrix.channels != 2) throw std::runtime_error("a preset that mixes can be written only for stereo");
    return {matrix.at(0, 0), matrix.at(1, 0), matrix.at(0, 1), matrix.at(1, 1)};
  }
  std::vector<std::vector<float>> channels(matrix.channels);
  for (size_t c = 0; c < matrix.channels; ++c) channels[c] = matrix.at(c, c);
  if (std::ranges::count(channels, channels[0]) == std::ssize(channels)) channels.resize(1);
  return channels;
}

/// The 127 whole frequencies that AutoEq writes, which are the only ones that Wavelet takes.
std::vector<int> graphic_frequencies_hz() {
  constexpr double kStep = 1.0563;
  std::vector<int> frequencies_hz;
  for (int step = 0; kLowestAudibleHz * std::pow(kStep, step) < kHighestAudibleHz; ++step)
    frequencies_hz.push_back(static_cast<int>(kLowestAudibleHz * std::pow(kStep, step)));
  return frequencies_hz;
}

}  // namespace

std::vector<std::string> write_impulse_response(const EqDesign& design, const std::filesystem::path& path,
                                                IfExists if_exists) {
  constexpr size_t kLeastFrames = 64;  // Some convolvers take a shorter file for a broken one.
  const FirMatrix matrix = design.filters.wet();
  const std::vector<std::vector<float>> channels = response_channels(matrix);
  size_t length = kLeastFrames;
  for (const std::vector<float>& taps : channels) length = std::max(length, taps.size());
  std::vector<float> frames(length * channels.size());
  for (size_t c = 0; c < channels.size(); ++c) insert_channel(channels[c], channels.size(), c, frames);

  const double rate_hz = design.report.curves[0].rate_hz;
  const AudioInfo sound{.format = {rate_hz, channels.size()}, .speakers = default_speakers(channels.size())};
  const AudioEncoding encoding = choose_encoding(path, sound, true);
  AudioWriter writer(path, sound, encoding, {.if_exists = if_exists});
  writer.write(frames);
  writer.finish();

  std::vector<std::string> notes;
  if (mixes_channels(matrix))
    notes.emplace_back("it is true stereo: left to left, left to right, right to left, right to right");
  if (design.report.delay_frames > 0)
    notes.push_back(
        fmt::format("it delays the sound by {:.2f} ms", 1000 * design.report.delay_frames / rate_hz));
  return notes;
}

std::vector<std::string> write_graphic_eq(const EqDesign& design, size_t channel,
                                          const std::filesystem::path& path, IfExists if_exists) {
  constexpr double kLowestGainDb = -120;
  constexpr double kNotableMissDb = 0.5;
  const GainCurve& curve = design.report.curves[channel];
  const auto gain_at = [&](double hz) { return std::max(curve.gain_db_at(hz), kLowestGainDb); };
  GainPoints points;
  std::string text = "GraphicEQ:";
  for (const int hz : graphic_frequencies_hz()) {
    points.push_back({static_cast<double>(hz), std::round(100 * gain_at(hz)) / 100 + 0.0});
    text += fmt::format(" {} {};", hz, points.back().gain_db);
  }
  text.back() = '\n';
  write_whole_file(path, text, if_exists);

  double miss_db = 0;
  for (size_t point = 0; point < GainCurve::kPoints; ++point) {
    const double hz = curve.frequency_hz(point);
    if (hz >= points.front().frequency_hz && hz <= points.back().frequency_hz)
      miss_db = std::max(miss_db, std::abs(gain_at(hz) - gain_db_at(points, hz)));
  }
  std::vector<std::string> notes;
  if (miss_db > kNotableMissDb)
    notes.push_back(fmt::format("between its points the line misses the curve by up to {:.1f} dB", miss_db));
  if (const FirMatrix matrix = design.filters.wet();
      mixes_channels(matrix) || response_channels(matrix).size() > 1) {
    notes.push_back(
        fmt::format("one line cannot hold how the channels differ or mix; it has channel {}'s gain. "
                    "A .wav holds all.",
                    channel + 1));
  }
  return notes;
}

}  // namespace twiddle
