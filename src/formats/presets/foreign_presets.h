#pragma once

#include <optional>
#include <span>
#include <string>

namespace twiddle {

/// If the lines are another program's settings: which, and how to get a file that Twiddle reads. It goes on
/// from a file's name: "is a preset of…".
std::optional<std::string> foreign_preset_advice(std::span<const std::string> lines);

}  // namespace twiddle
