#include "formats/presets/preset_limits.h"

#include <algorithm>
#include <cmath>

#include "base/scanner.h"
#include "base/small_file.h"
#include "eq/sections.h"
#include "formats/presets/preset_writer.h"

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
  kResponseChannelCount.require(response->channels.size());
  if (response->channels[0].empty()) throw LineError(response->source + " holds no sound");
  PresetRange{"an impulse response's length, in s,", 0, kLongestImpulseSeconds}.require(
      response->channels[0].size() / response->rate_hz);
}

void require_valid(const Delay& delay) {
  (delay.in_samples ? kDelayRangeSamples : kDelayRangeMs).require(delay.amount);
}

void require_valid(const MadeRoom& /*room*/) {}
void require_valid(const Directive& /*directive*/) {}  // Only the reader makes them.

void require_valid(const Copy& copy) {
  for (const Copy::Sum& sum : copy.sums) {
    require_channel_name(sum.target);
    for (const Copy::Term& term : sum.terms) kCopyFactorRange.require(term.factor);
  }
}

void require_known_channels(const Preset& preset) {
  ChoiceInForce in_force;
  for (const Step& step : preset.steps) {
    if (is_directive(step, Directive::Kind::kDeferred)) return;  // It may make any.
    kChosenChannelCount.require(channels_of(step).names.size());
    for (const std::string& name : channels_of(step).names) require_known_channel(name, in_force);
    const auto* copy = std::get_if<Copy>(&step);
    if (copy == nullptr) continue;
    for (const Copy::Sum& sum : copy->sums) {
      for (const Copy::Term& term : sum.terms) require_known_channel(term.source, in_force);
    }
    in_force.note(*copy);
    kVirtualChannelCount.require(in_force.made.size());
  }
}

/// No less than the text takes, and found without writing it.
size_t most_text_bytes(const Preset& preset) {
  constexpr size_t kLineBytes = 8192;  // With its Channel line, and a number of 330 digits such as 1e-300.
  constexpr size_t kTinyNumberBytes = 350;
  constexpr size_t kNumberBytes = 28;
  size_t bytes = kLineBytes * preset.steps.size();
  // An escape takes three bytes, and so does a line break in a comment.
  for (const std::string& comment : preset.comments) bytes += 3 * (comment.size() + 1);
  for (const Step& step : preset.steps) {
    if (const auto* convolution = std::get_if<Convolution>(&step)) {
      bytes += 3 * convolution->response->source.size();
    } else if (const auto* directive = std::get_if<Directive>(&step)) {
      bytes += directive->text.size();
    } else if (const auto* copy = std::get_if<Copy>(&step)) {
      for (const Copy::Sum& sum : copy->sums) bytes += 2 * kTinyNumberBytes * (1 + sum.terms.size());
    } else if (const auto* curve = std::get_if<GraphicCurve>(&step)) {
      for (const GainPoint& point : curve->points) {
        const bool is_tiny = point.gain_db != 0 && std::abs(point.gain_db) < 1e-6;
        bytes += kNumberBytes + (is_tiny ? kTinyNumberBytes : kNumberBytes);
      }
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

void StepCounter::count(const Step& step) {
  constexpr std::array<PresetCount, std::variant_size_v<Step>> kLimits{
      kPreampCount, kFilterCount,      kCurveCount, kConvolutionCount,
      kDelayCount,  kConvolutionCount, kCopyCount,  kDirectiveCount};
  const auto* band = std::get_if<Band>(&step);
  // A steep cut takes a line for each 12 dB.
  counts_[step.index()] += band != nullptr && is_cut(band->type) ? (band->cut_order + 1) / 2 : 1;
  kLimits[step.index()].require(counts_[step.index()]);

  const auto* convolution = std::get_if<Convolution>(&step);
  if (convolution == nullptr || std::ranges::count(responses_, convolution->response.get()) > 0) return;
  responses_.push_back(convolution->response.get());
  for (const std::vector<float>& taps : convolution->response->channels) response_samples_ += taps.size();
  kResponseMegasampleCount.require(response_samples_ / 1000000);
}

void require_channel_name(std::string_view name) {
  constexpr size_t kLongestNameBytes = 40;
  const auto is_plain = [](unsigned char c) {
    return c > ' ' && std::string_view("=+*.,;:#`").find(c) == std::string_view::npos;
  };
  if (name.empty() || name.size() > kLongestNameBytes || name == "ALL" || name == "0" ||
      !std::ranges::all_of(name, is_plain))
    throw LineError(fmt::format("{} cannot be the name of a channel", quoted_excerpt(name)));
}

void require_known_channel(const std::string& name, const ChoiceInForce& in_force) {
  if (in_force.knows(name)) return;
  throw LineError(
      fmt::format("unknown channel {}. {}", quoted_excerpt(name),
                  name.find('-') != std::string::npos
                      ? "To subtract in Copy, write L+-1.0*R."
                      : "Use L R C LFE RL RR RC SL SR, a number from 1, all, or a name that Copy has made."));
}

void require_stable(const Band& band) {
  if (band.denominator[0] == 0 || !poles_lie_within(band.denominator, 1)) {
    throw LineError(
        "this IIR filter is unstable: its sound would grow without end. Check its a coefficients.");
  }
}

void require_within_limits(const Preset& preset) {
  try {
    StepCounter counter;
    for (const Step& step : preset.steps) {
      std::visit([](const auto& part) { require_valid(part); }, step);
      counter.count(step);
    }
    require_known_channels(preset);
    if (most_text_bytes(preset) > kMaxTextFileBytes && preset_text(preset).size() > kMaxTextFileBytes)
      throw LineError(fmt::format("more than {} MiB of text, the limit", kMaxTextFileBytes >> 20));
  } catch (const LineError& error) {
    throw std::runtime_error(fmt::format("a preset cannot hold that: {}", error.what()));
  }
}

}  // namespace twiddle
