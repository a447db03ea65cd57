#pragma once

#include <span>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// A recursive filter, b(z)/a(z), with a[0] = 1 and both of one length. It only defines the sound: what
/// plays is its impulse response.
struct Section {
  std::vector<double> b;
  std::vector<double> a;

  double gain_db_at(double frequency_hz, double rate_hz) const;
  bool operator==(const Section&) const = default;
};

/// The band's filters by the Audio EQ Cookbook. None if it is off, changes nothing, or is left out.
std::vector<Section> sections_of(const Band& band, double rate_hz);

/// At or above half the rate. A low shelf there is not: it is its gain everywhere.
bool is_left_out(const Band& band, double rate_hz);

/// The Q of each biquad of a Butterworth filter of even order, lowest first.
std::vector<double> butterworth_qs(int order);

/// The Q of a shelf with the Cookbook's slope S, or NaN if no shelf of that gain is so steep.
double shelf_q(double slope, double gain_db);

/// The inverse of shelf_q().
double shelf_slope(double q, double gain_db);

/// Whether all poles lie within `radius`. At 1, whether the filter is stable.
bool poles_lie_within(std::span<const double> denominator, double radius);

}  // namespace twiddle
