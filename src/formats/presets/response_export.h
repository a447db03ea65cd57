#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "eq/designer.h"

// A designed preset, written for programs that cannot read it. Both return what the user should know, and
// throw std::runtime_error.
namespace twiddle {

/// Of a stereo design: one channel if both are alike, two, or four for true stereo. Otherwise one for each.
std::vector<std::string> write_impulse_response(const EqDesign& design, const std::filesystem::path& path,
                                                IfExists if_exists);

/// One GraphicEQ line with the gain of that channel.
std::vector<std::string> write_graphic_eq(const EqDesign& design, size_t channel,
                                          const std::filesystem::path& path, IfExists if_exists);

}  // namespace twiddle
