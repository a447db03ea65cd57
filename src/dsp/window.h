#pragma once

#include <array>
#include <span>

#include "dsp/names.h"
#include "fft/buffers.h"

namespace twiddle {

/// From narrow peaks with high skirts (rectangular) to wide peaks with none (Kaiser, β = 20).
enum class WindowShape { kHann, kHamming, kBlackmanHarris, kFlatTop, kKaiser, kRectangular };

constexpr std::array<Named<WindowShape>, 6> kWindowShapes{{
    {WindowShape::kHann, "hann", "Hann"},
    {WindowShape::kHamming, "hamming", "Hamming"},
    {WindowShape::kBlackmanHarris, "blackman-harris", "Blackman-Harris"},
    {WindowShape::kFlatTop, "flat-top", "Flat top"},
    {WindowShape::kKaiser, "kaiser", "Kaiser"},
    {WindowShape::kRectangular, "rectangular", "Rectangular"},
}};

/// The window's height at `position`, from 0 to 1 across it.
double window_at(WindowShape shape, double position);

/// The periodic form, whose next sample would equal its first.
AlignedVector<float> make_window(WindowShape shape, size_t length);

/// How far a tone's peak reaches to either side, in bins.
double main_lobe_bins(WindowShape shape);

/// Turns |X|² into power in which a full-scale sine reads 1.
double sine_power_scale(std::span<const float> window);

/// The width of noise that one bin gathers, in bins of a transform as long as the window.
double noise_bandwidth_bins(std::span<const float> window);

}  // namespace twiddle
