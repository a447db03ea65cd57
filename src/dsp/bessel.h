#pragma once

namespace twiddle {

/// The modified Bessel function of order zero, which shapes Kaiser's window.
inline double bessel_i0(double x) {
  double term = 1;
  double sum = 1;
  for (int k = 1; term > 1e-14 * sum; ++k) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

}  // namespace twiddle
