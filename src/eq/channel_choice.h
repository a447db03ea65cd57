#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/channels.h"

namespace twiddle {

/// The channels that a step of a preset acts on.
struct ChannelChoice {
  /// Speakers (L, R, LFE…), numbers from 1 or virtual channels, in the order given. None stands for all.
  std::vector<std::string> names;

  /// Of all, the virtual channels that were made after the choice, and so are not part of it.
  std::vector<std::string> spared;

  /// The preset's conditions settle it, for each stream anew. The names are then only the likeliest.
  bool is_inherited = false;

  bool is_all() const { return *this == ChannelChoice{}; }
  bool operator==(const ChannelChoice&) const = default;
};

/// A speaker's name in capitals, or a number from 1 to 99.
bool is_speaker_name(std::string_view name);

/// The channel of that name or number, counted from 0, if the sound has it.
std::optional<size_t> speaker_index(const std::string& name, const Speakers& speakers);

struct Copy;

/// Follows the choice down a preset, as Equalizer APO does.
struct ChoiceInForce {
  ChannelChoice choice;
  std::vector<std::string> made;  ///< What Copy has written to, but for the front pair, which is no news.

  void note(const Copy& copy);
  bool knows(const std::string& name) const;

  /// As a Channel line does. All eight numbers stand for all channels but the virtual ones not named.
  void choose(const ChannelChoice& named);

  /// The names for a Channel line that would choose that now.
  std::vector<std::string> names_for(const ChannelChoice& wanted) const;

  /// Goes back to an earlier choice, which holds nothing that was made since.
  void restore(const ChoiceInForce& earlier);
};

}  // namespace twiddle
