#pragma once

#include <array>
#include <memory>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "dsp/gain_points.h"
#include "dsp/names.h"
#include "eq/channel_choice.h"

namespace twiddle {

constexpr size_t kMaxEqChannels = 8;
constexpr size_t kMaxBands = 1024;
constexpr double kButterworthQ = std::numbers::sqrt2 / 2;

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

enum class RoomSize { kSmall, kHall };

constexpr std::array<Named<RoomSize>, 2> kRoomSizes{{
    {RoomSize::kSmall, "builtin:room", "Small room"},
    {RoomSize::kHall, "builtin:hall", "Hall"},
}};

/// As a Convolution with a true-stereo response, which is made at the stream's own rate.
struct MadeRoom {
  RoomSize size = RoomSize::kSmall;
  ChannelChoice channels;
  bool operator==(const MadeRoom&) const = default;
};

/// Sums of channels, all read before any is written. A name that is no speaker's is a virtual channel.
struct Copy {
  struct Term {
    double factor = 1;
    std::string source;
    bool operator==(const Term&) const = default;
  };
  struct Sum {
    std::string target;
    std::vector<Term> terms;  ///< None for silence.
    bool operator==(const Sum&) const = default;
  };
  std::vector<Sum> sums;   ///< With none, it drops the virtual channels.
  ChannelChoice channels;  ///< The choice in force, which it leaves as it is.
  bool operator==(const Copy&) const = default;
};

/// A step that means something only once the rate, the channels and the output are known.
struct Directive {
  enum class Kind {
    kIf,
    kElseIf,
    kElse,
    kEndIf,
    kEval,
    kDevice,
    kStage,
    kChannel,     ///< A choice that holds only under a condition.
    kDeferred,    ///< A whole line that holds expressions, or that is an error only if it is reached.
    kPartBegins,  ///< Of an included file, whose choices and sections end with it.
    kPartEnds,
    kNextPreset,     ///< Of a row. Nothing but the sound passes from one to the next.
    kSkippedPlugin,  ///< A VSTPlugin line that the user asked to leave out.
    kDeviceName,     ///< Stands in for the output's name.
  };
  Kind kind = Kind::kEval;
  std::string text;
  ChannelChoice channels;
  std::string place;  ///< As "eq.txt:4", for messages alone.

  bool operator==(const Directive& other) const {
    return kind == other.kind && text == other.text && channels == other.channels;
  }
};

using Step = std::variant<Preamp, Band, GraphicCurve, Convolution, Delay, MadeRoom, Copy, Directive>;

const ChannelChoice& channels_of(const Step& step);
ChannelChoice& channels_of(Step& step);

inline bool is_directive(const Step& step, Directive::Kind kind) {
  const auto* directive = std::get_if<Directive>(&step);
  return directive != nullptr && directive->kind == kind;
}

/// The directives that would end the Device and Stage sections that are still open after `steps`.
std::vector<Step> section_ends(std::span<const Step> steps);

/// An equalizer setting, for any rate, speakers and output.
struct Preset {
  std::vector<std::string> comments;
  std::vector<Step> steps;

  template <class Part>
  std::vector<Part> all() const {
    std::vector<Part> parts;
    for (const Step& step : steps) {
      if (const Part* part = std::get_if<Part>(&step)) parts.push_back(*part);
    }
    return parts;
  }

  template <class Part, class Change>
  void change_all(const Change& change) {
    for (Step& step : steps) {
      if (Part* part = std::get_if<Part>(&step)) change(*part);
    }
  }

  /// At the end, and under no condition.
  void add(Step step);

  /// The sum of the preamps that act on all channels.
  double common_preamp_db() const;
  void set_common_preamp_db(double gain_db);

  /// The same sound, with the steps sorted by kind wherever their order does not matter.
  Preset in_plain_order() const;
  bool operator==(const Preset&) const = default;
};

}  // namespace twiddle
