#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "dsp/names.h"
#include "dsp/units.h"

namespace twiddle {

/// The rows of every spectrogram: 10 cents each, from 16 Hz to 26 kHz.
struct SpectrogramRows {
  static constexpr size_t kCount = 1280;
  static constexpr double kLowestHz = 16;
  static constexpr double kPerOctave = 120;

  /// Row r reaches from position r to r + 1.
  static double position_of(double frequency_hz) { return kPerOctave * std::log2(frequency_hz / kLowestHz); }
  static double frequency_hz(double position) { return kLowestHz * std::exp2(position / kPerOctave); }

  static std::vector<double> edges_hz(size_t first_row = 0, size_t end_row = kCount) {
    std::vector<double> edges(end_row - first_row + 1);
    for (size_t i = 0; i < edges.size(); ++i) edges[i] = frequency_hz(first_row + i);
    return edges;
  }
};

/// Levels in dB by row, in which a full-scale sine reads 0.
using SpectrogramColumn = std::array<float, SpectrogramRows::kCount>;

/// Turns sound into columns. Column c is centred on frame c·hop, and comes as soon as enough sound
/// after that has arrived. Channels are averaged in power.
class Spectrogram {
public:
  using OnColumn = std::function<void(const SpectrogramColumn&)>;

  virtual ~Spectrogram() = default;
  virtual void push(std::span<const float> frames, const OnColumn& on_column) = 0;
};

enum class SpectrogramMode { kPlain, kMultiResolution, kReassigned, kSmooth };

constexpr std::array<Named<SpectrogramMode>, 4> kSpectrogramModes{{
    {SpectrogramMode::kSmooth, "smooth", "Smooth"},
    {SpectrogramMode::kReassigned, "reassigned", "Reassigned"},
    {SpectrogramMode::kMultiResolution, "multi-resolution", "Multi-resolution"},
    {SpectrogramMode::kPlain, "plain", "Plain"},
}};

/// The power of two nearest to 85 ms. The other modes' windows are multiples of it.
size_t plain_window_frames(double rate_hz);

/// With a longer hop, a click could fall between the windows.
size_t longest_hop_frames(SpectrogramMode mode, double rate_hz);

/// That mode if a pixel is short enough to show what it adds, and else plain, which is the fastest.
SpectrogramMode mode_for_pixels(SpectrogramMode mode, double frames_per_pixel, double rate_hz);

std::unique_ptr<Spectrogram> make_spectrogram(SpectrogramMode mode, StreamFormat format, size_t hop_frames);

/// With another window than plain_window_frames().
std::unique_ptr<Spectrogram> make_spectrogram(SpectrogramMode mode, StreamFormat format, size_t hop_frames,
                                              size_t plain_frames);

// What it chooses from, each in a file of its own.
std::unique_ptr<Spectrogram> make_fourier_spectrogram(StreamFormat format, size_t hop_frames,
                                                      size_t longest_frames, size_t shortest_frames);
std::unique_ptr<Spectrogram> make_reassigned_spectrogram(StreamFormat format, size_t hop_frames,
                                                         size_t plain_frames);
std::unique_ptr<Spectrogram> make_smooth_spectrogram(StreamFormat format, size_t hop_frames,
                                                     size_t plain_frames);

}  // namespace twiddle
