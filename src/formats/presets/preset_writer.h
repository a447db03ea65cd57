#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// Equalizer APO's text, which reads back as the same sound to the last digit. Impulse responses within
/// `folder` are named relative to it; with no folder, by their whole path.
std::string preset_text(const Preset& preset, const std::filesystem::path& folder = {});

/// The line for a step, or for one biquad of a steep cut.
struct PartLine {
  const Step* step = nullptr;
  std::string text;  ///< Of a filter, what follows "Filter 1: ".

  const ChannelChoice& channels() const { return channels_of(*step); }
  bool is_filter() const { return std::holds_alternative<Band>(*step); }
};

/// Keeps the choice of channels right while lines are written.
class ChoiceWriter {
public:
  /// The Channel line that must come before a line with that choice, if any.
  std::optional<std::string> choose(const ChannelChoice& channels);

  /// Notes what the line of that step does to the choice.
  void pass(const Step& step);

  ChoiceInForce& in_force() { return in_force_; }

private:
  ChoiceInForce in_force_;
};

/// The pieces of preset_text(): its lines but for comments and channels, which point into `preset`.
std::vector<PartLine> part_lines(const Preset& preset, const std::filesystem::path& folder);
std::vector<std::string> comment_lines(const std::string& comment);

/// The shortest digits that read back exactly, with no exponent, and never with the three decimals that
/// Equalizer APO takes for thousands in a frequency.
std::string frequency_digits(double hz);

}  // namespace twiddle
