#include "formats/preset_limits.h"

#include <algorithm>
#include <cmath>

#include "base/scanner.h"
#include "eq/sections.h"
#include "formats/preset_writer.h"

namespace twiddle {
namespace {

void require_valid(const Preamp& preamp) {
  kPreampRangeDb.require(preamp.gain_db);
}

void require_valid(const Band& band) {
  if (band.type == FilterType::kCoefficients) {
    if (band.numerator.size() != band.denominator.size())
      throw LineError("an IIR filter needs as many a coefficients as b coefficients");
    kIirOrderRange.require(band.numerator.size() - 1.0);
    for (const double value : band.numerator) kIirCoefficientRange.require(value);
    for (const double value : band.denominator) kIirCoefficientRange.require(value);
    require_stable(band);
    return;
  }
  kFilterRangeHz.require(band.frequency_hz);
  if (has_gain(band.type)) kFilterRangeDb.require(band.gain_db);
  if (is_cut(band.type) && band.cut_order != 2) {
    if (band.cut_order < 1 || band.cut_order > kSteepestCutOrder ||
        (band.cut_order > 1 && band.cut_order % 2 != 0)) {
      throw LineError(fmt::format("a cut's order must be 1, or even up to {}, not {}", kSteepestCutOrder,
                                  band.cut_order));
    }
  } else if (!band.width_octaves) {
    kFilterRangeQ.require(band.q);
  } else if (is_shelf(band.type)) {
    throw LineError("a shelf has a Q, not a width in octaves");
  } else {
    kFilterRangeOctaves.require(*band.width_octaves);
  }
}

void require_valid(const GraphicCurve& curve) {
  if (curve.points.empty()) throw LineError("a GraphicEQ curve needs at least one point");
  kGraphicPointCount.require(curve.points.size());
  for (const GainPoint& point : curve.points) {
    kGraphicRangeHz.require(point.frequency_hz);
    kGraphicRangeDb.require(point.gain_db);
  }
}

void require_valid(const Convolution& convolution) {
  const ImpulseResponse* response = convolution.response.get();
  if (response == nullptr || response->source.empty() || response->source.find('\0') != std::string::npos)
    throw LineError("an impulse response needs a file");
  if (response->is_missing()) return;
  PresetCount{"channels in an impulse response", kMaxEqChannels}.require(response->channels.size());
  if (response->channels[0].empty()) throw LineError(response->source + " holds no sound");
  PresetRange{"an impulse response's length, in s,", 0, kLongestImpulseSeconds}.require(
      response->channels[0].size() / response->rate_hz);
}

void require_valid(const Delay& delay) {
  (delay.in_samples ? kDelayRangeSamples : kDelayRangeMs).require(delay.amount);
}

template <typename Part>
void require_all_valid(const std::vector<Part>& parts, const PresetCount& count) {
  count.require(parts.size());
  for (const Part& part : parts) {
    require_valid(part);
    kChosenChannelCount.require(part.channels.names.size());
    for (const std::string& name : part.channels.names) require_channel_name(name);
  }
}

size_t filter_line_count(const Preset& preset) {
  size_t count = 0;
  for (const Band& band : preset.bands) count += is_cut(band.type) ? (band.cut_order + 1) / 2 : 1;
  return count;
}

/// No less than the text takes, and found without writing it.
size_t most_text_bytes(const Preset& preset) {
  constexpr size_t kLineBytes = 1024;  // With its Channel line, and a number of 330 digits such as 1e-300.
  constexpr size_t kTinyNumberBytes = 350;
  constexpr size_t kNumberBytes = 28;
  size_t bytes = kLineBytes * (preset.preamps.size() + filter_line_count(preset) + preset.curves.size() +
                               preset.convolutions.size() + preset.delays.size());
  // An escape takes three bytes, and so does a line break in a comment.
  for (const std::string& comment : preset.comments) bytes += 3 * (comment.size() + 1);
  for (const Convolution& convolution : preset.convolutions) bytes += 3 * convolution.response->source.size();
  for (const Band& band : preset.bands) bytes += 2 * kNumberBytes * band.numerator.size();
  for (const GraphicCurve& curve : preset.curves) {
    for (const GainPoint& point : curve.points) {
      const bool is_tiny = point.gain_db != 0 && std::abs(point.gain_db) < 1e-6;
      bytes += kNumberBytes + (is_tiny ? kTinyNumberBytes : kNumberBytes);
    }
  }
  return bytes;
}

}  // namespace

double PresetRange::require(double value) const {
  return Scanner::within(what, value, least, most);
}

void PresetCount::require(size_t count) const {
  if (count > most) throw LineError(fmt::format("more than {} {}, the limit", most, what));
}

void require_channel_name(std::string_view name) {
  constexpr std::array<std::string_view, 10> kSpeakerNames{"L",  "R",  "C",  "LFE", "SUB",
                                                           "RL", "RR", "RC", "SL",  "SR"};
  const bool is_number = !name.empty() && name.size() <= 2 && name[0] != '0' &&
                         name.find_first_not_of("0123456789") == std::string_view::npos;
  if (is_number || std::ranges::count(kSpeakerNames, name) > 0) return;
  throw LineError(fmt::format("unknown channel {}. Use L R C LFE RL RR RC SL SR, a number from 1, or all.",
                              quoted_excerpt(name)));
}

void require_stable(const Band& band) {
  if (band.denominator[0] == 0 || !poles_lie_within(band.denominator, 1)) {
    throw LineError(
        "this IIR filter is unstable: its sound would grow without end. Check its a coefficients.");
  }
}

void require_within_limits(const Preset& preset) {
  try {
    require_all_valid(preset.preamps, kPreampCount);
    require_all_valid(preset.bands, kFilterCount);
    require_all_valid(preset.curves, kCurveCount);
    require_all_valid(preset.convolutions, kConvolutionCount);
    require_all_valid(preset.delays, kDelayCount);
    PresetCount{"filters, with one for each 12 dB of a steep cut", kFilterCount.most}.require(
        filter_line_count(preset));
    if (most_text_bytes(preset) > kMaxTextFileBytes && preset_text(preset).size() > kMaxTextFileBytes)
      throw LineError(fmt::format("more than {} MiB of text, the limit", kMaxTextFileBytes >> 20));
  } catch (const LineError& error) {
    throw std::runtime_error(fmt::format("a preset cannot hold that: {}", error.what()));
  }
}

}  // namespace twiddle
