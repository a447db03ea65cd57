#include "plot/axis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace twiddle {
namespace {

/// The smallest of 1, 2, 5, 10… that is at least `least`.
double round_step(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

int decimals_for(double step) {
  return std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
}

template <class Label>
std::vector<Tick> ticks_every(const Axis& axis, double step, const Label& label) {
  std::vector<Tick> ticks;
  for (auto i = static_cast<long>(std::ceil(axis.low / step - 1e-9)); i * step <= axis.high + 1e-9 * step;
       ++i) {
    ticks.push_back({i * step, label(i * step)});
  }
  return ticks;
}

std::string short_frequency(double hz) {
  return hz >= 1000 ? fmt::format("{:g}k", hz / 1000) : fmt::format("{:g}", hz);
}

}  // namespace

double Axis::share_of(double value) const {
  return logarithmic ? std::log(std::max(value, 1e-9) / low) / std::log(high / low)
                     : (value - low) / (high - low);
}

double Axis::value_at(double share) const {
  return logarithmic ? low * std::pow(high / low, share) : low + (high - low) * share;
}

Axis Axis::part(double low_share, double high_share, const Axis& limits) const {
  const double least = share_of(limits.low);
  const double most = share_of(limits.high);
  const double span = std::min(high_share - low_share, most - least);
  const double start = std::max(std::min(low_share, most - span), least);
  return {value_at(start), value_at(start + span), logarithmic};
}

std::vector<double> Axis::edges(size_t count) const {
  std::vector<double> borders(count + 1);
  for (size_t i = 0; i <= count; ++i) borders[i] = value_at(static_cast<double>(i) / count);
  return borders;
}

std::vector<Tick> round_ticks(const Axis& axis, double most_labels, std::string_view unit) {
  const double step = round_step((axis.high - axis.low) / std::max(most_labels, 1.5));
  std::vector<Tick> ticks =
      ticks_every(axis, step, [&](double value) { return number_label(value, decimals_for(step)); });
  if (!ticks.empty() && !unit.empty()) (ticks.back().label += ' ') += unit;
  return ticks;
}

std::vector<Tick> frequency_ticks(const Axis& axis, double most_labels) {
  std::vector<Tick> ticks;
  if (const double decades = axis.logarithmic ? std::log10(axis.high / axis.low) : 0; decades < 0.7) {
    const double crowding = axis.logarithmic ? std::sqrt(axis.high / axis.low) : 1;
    ticks = ticks_every(axis, round_step(crowding * (axis.high - axis.low) / std::max(most_labels, 1.5)),
                        short_frequency);
  } else {
    const double room = most_labels / decades;
    for (int power = 0; power <= 5; ++power) {
      for (int digit = 1; digit <= 9; ++digit) {
        const double hz = digit * std::pow(10.0, power);
        if (hz < axis.low * 0.9999 || hz > axis.high * 1.0001) continue;
        const bool labelled = digit == 1 || (room >= 3 && (digit == 2 || digit == 5)) ||
                              (room >= 9 && digit <= 7 && digit != 6) || room >= 24;
        ticks.push_back({hz, labelled ? short_frequency(hz) : ""});
      }
    }
  }
  const auto last =
      std::find_if(ticks.rbegin(), ticks.rend(), [](const Tick& tick) { return !tick.label.empty(); });
  if (last != ticks.rend())
    last->label = last->value >= 1000 ? fmt::format("{:g} kHz", last->value / 1000) : last->label + " Hz";
  return ticks;
}

std::vector<Tick> time_ticks(const Axis& axis, double most_labels) {
  const double least_step = (axis.high - axis.low) / std::max(most_labels, 1.5);
  if (axis.high < 120) return round_ticks(axis, most_labels, "s");
  if (least_step <= 2) {
    const double fine_step = round_step(2 * least_step);  // These labels are twice as wide.
    const int decimals = decimals_for(fine_step);
    return ticks_every(axis, fine_step,
                       [decimals](double seconds) { return fine_clock_label(seconds, decimals); });
  }
  double step = 3600 * std::ceil(least_step / 3600);
  for (const double seconds : {1800, 900, 600, 300, 120, 60, 30, 15, 10, 5}) {
    if (seconds >= least_step) step = seconds;
  }
  return ticks_every(axis, step, clock_label);
}

std::string number_label(double value, int decimals, bool with_plus) {
  std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
  if (digits.find_first_not_of("0.") == std::string::npos) return digits;
  return (value < 0 ? "−" : with_plus ? "+" : "") + digits;
}

std::string frequency_label(double hz) {
  if (hz < 999.95) return fmt::format("{:.1f} Hz", hz);
  return fmt::format("{:.{}f} kHz", hz / 1000, hz < 9999.5 ? 3 : 2);
}

std::string clock_label(double seconds) {
  const auto whole = static_cast<long>(std::max(seconds, 0.0) + 1e-6);
  if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string fine_clock_label(double seconds, int decimals) {
  const long parts = std::lround(std::pow(10, decimals));
  const long count = std::lround(std::max(seconds, 0.0) * parts);
  const long whole = count / parts;
  if (decimals == 0) return clock_label(whole);
  return fmt::format("{}.{:0{}}", clock_label(whole), count % parts, decimals);
}

}  // namespace twiddle
