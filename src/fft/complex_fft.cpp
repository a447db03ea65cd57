#include "fft/complex_fft.h"

#include <stdexcept>

#include "fft/radix_choice.h"
#include "fft/vector_math.h"

namespace twiddle {

ComplexFft::ComplexFft(size_t size) : size_(size) {
  if (size == 0) throw std::invalid_argument("a transform needs at least one point");
  if (is_smooth(size)) {
    smooth_.emplace(size);
  } else {
    chirp_z_.emplace(size);
  }
}

void ComplexFft::forward(std::span<const Complex> signal, std::span<Complex> spectrum) noexcept {
  if (smooth_) {
    smooth_->forward(signal.data(), spectrum.data());
  } else {
    chirp_z_->forward(signal.data(), spectrum.data());
  }
}

void ComplexFft::inverse(std::span<const Complex> spectrum, std::span<Complex> signal) noexcept {
  // Transforming twice gives N·x[-n], so the forward kernels serve both ways.
  forward(spectrum, signal);
  reverse_time(signal.first(size_), 1.0F / static_cast<float>(size_));
}

}  // namespace twiddle
