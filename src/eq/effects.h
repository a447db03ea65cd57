#pragma once

#include <array>
#include <memory>
#include <vector>

#include "eq/preset.h"

// Crossfeed, width, balance, echo and reverb. A preset has no such things, only plain steps: these functions
// write the steps, and know them again by their shape.
namespace twiddle {

struct Space {
  enum class Kind { kNone, kEcho, kSmallRoom, kHall, kFile };

  Kind kind = Kind::kNone;
  double wet_percent = 15;  ///< The dry sound stays whole up to 50, where both are equally loud.
  double echo_ms = 250;
  std::shared_ptr<const ImpulseResponse> file;
  double file_gain_db = 0;  ///< Makes it as loud as the built-in rooms.

  static Space of_file(std::shared_ptr<const ImpulseResponse> file, double wet_percent);
  bool operator==(const Space&) const = default;
};

constexpr std::array<Named<Space::Kind>, 5> kSpaceKinds{{
    {Space::Kind::kNone, "none", "None"},
    {Space::Kind::kEcho, "echo", "Echo"},
    {Space::Kind::kSmallRoom, "room", "Small room"},
    {Space::Kind::kHall, "hall", "Hall"},
    {Space::Kind::kFile, "file", "From a file…"},
}};

/// In the order in which the sound meets them.
struct Effects {
  Space space;
  double width_percent = 100;  ///< 0 is mono.
  double crossfeed_percent = 0;
  double balance_db = 0;  ///< How much louder the right is. The other side is lowered.
  bool operator==(const Effects&) const = default;
};

Effects effects_of(const Preset& preset);

/// Each changed effect keeps its place. A new one goes before the steps that are no effects, since those
/// correct one ear or one speaker.
void set_effects(Preset& preset, const Effects& effects);

/// Of each step, whether it is part of an effect.
std::vector<bool> effect_steps(const Preset& preset);

/// The steps that play an impulse response: mono, stereo, or with four channels true stereo.
std::vector<Step> response_steps(const std::shared_ptr<const ImpulseResponse>& response);

}  // namespace twiddle
