#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "analysis/spectrum.h"

namespace twiddle::cli {

/// Lines on the terminal that are drawn over and over in one place.
class LiveScreen {
public:
  /// Whether enough time has passed for another picture.
  bool is_due() const { return std::chrono::steady_clock::now() - drawn_at_ > std::chrono::milliseconds(60); }

  void draw(const std::vector<std::string>& lines);

private:
  size_t drawn_lines_ = 0;
  std::chrono::steady_clock::time_point drawn_at_;
};

/// Bars over a logarithmic frequency axis, as wide as the terminal.
std::vector<std::string> spectrum_chart(const Spectrum& spectrum, const std::string& title);

/// "████░░░░"
std::string bar_of(double share, size_t width);

}  // namespace twiddle::cli
