#pragma once

#include <array>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "dsp/channels.h"
#include "dsp/gain_points.h"
#include "dsp/names.h"

namespace twiddle {

constexpr size_t kMaxEqChannels = 8;
constexpr size_t kMaxBands = 1024;
constexpr double kButterworthQ = std::numbers::sqrt2 / 2;

/// Speaker names (L, R, LFE…) or numbers from 1, in the order given. None stands for all.
struct ChannelChoice {
  std::vector<std::string> names;

  /// The chosen channels that a signal has, counted from 0.
  std::vector<size_t> indices_in(const Speakers& speakers) const;
  bool operator==(const ChannelChoice&) const = default;
};

enum class FilterType {
  kPeak,
  kLowShelf,
  kHighShelf,
  kLowCut,
  kHighCut,
  kBandPass,
  kNotch,
  kAllPass,
  kCoefficients
};

/// The types that have a frequency.
constexpr std::array<Named<FilterType>, 8> kFilterTypes{{
    {FilterType::kPeak, "PK", "Bell"},
    {FilterType::kLowShelf, "LSC", "Low shelf"},
    {FilterType::kHighShelf, "HSC", "High shelf"},
    {FilterType::kLowCut, "HPQ", "Low cut"},
    {FilterType::kHighCut, "LPQ", "High cut"},
    {FilterType::kBandPass, "BP", "Band pass"},
    {FilterType::kNotch, "NO", "Notch"},
    {FilterType::kAllPass, "AP", "All pass"},
}};

constexpr bool is_shelf(FilterType type) {
  return type == FilterType::kLowShelf || type == FilterType::kHighShelf;
}

constexpr bool is_cut(FilterType type) {
  return type == FilterType::kLowCut || type == FilterType::kHighCut;
}

constexpr bool has_gain(FilterType type) {
  return type == FilterType::kPeak || is_shelf(type);
}

struct Band {
  FilterType type = FilterType::kPeak;
  bool enabled = true;
  double frequency_hz = 1000;  ///< Of a shelf, its centre.
  double gain_db = 0;
  double q = kButterworthQ;
  std::optional<double> width_octaves;  ///< Wins over Q. What Q it means depends on the sample rate.
  int cut_order = 2;                    ///< 6 dB an octave each: 1, or even up to 16. Only 2 has a Q.
  std::vector<double> numerator;        ///< With the denominator, all that kCoefficients has.
  std::vector<double> denominator;
  ChannelChoice channels;

  /// Q, or near enough for a display what the width in octaves comes to.
  double nominal_q() const;

  /// Also gives it the width that suits the new type.
  void set_type(FilterType new_type);
  bool operator==(const Band&) const = default;
};

struct Preamp {
  double gain_db = 0;
  ChannelChoice channels;
  bool operator==(const Preamp&) const = default;
};

struct GraphicCurve {
  GainPoints points;
  ChannelChoice channels;
  bool operator==(const GraphicCurve&) const = default;
};

struct ImpulseResponse {
  std::string source;  ///< Where it came from, for saving the preset.
  double rate_hz = 0;
  std::vector<std::vector<float>> channels;

  /// Whether it only holds the place of a file that could not be read. It then changes no sound.
  bool is_missing() const { return channels.empty(); }
  bool operator==(const ImpulseResponse&) const = default;
};

struct Convolution {
  std::shared_ptr<const ImpulseResponse> response;
  ChannelChoice channels;

  /// Two readings of one file are equal.
  bool operator==(const Convolution& other) const;
};

struct Delay {
  double amount = 0;
  bool in_samples = false;  ///< Or else in milliseconds.
  ChannelChoice channels;
  bool operator==(const Delay&) const = default;
};

/// An equalizer setting, for any rate and channel count. Its parts are all linear and keep to their
/// channels, so their order does not matter.
struct Preset {
  std::vector<std::string> comments;
  std::vector<Preamp> preamps;
  std::vector<Band> bands;
  std::vector<GraphicCurve> curves;
  std::vector<Convolution> convolutions;
  std::vector<Delay> delays;

  /// The sum of the preamps that act on all channels.
  double common_preamp_db() const;
  void set_common_preamp_db(double gain_db);
  bool operator==(const Preset&) const = default;
};

}  // namespace twiddle
