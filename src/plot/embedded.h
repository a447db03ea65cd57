#pragma once

#include <string_view>

// Files that the build puts into the program; see cmake/embed.cmake.
namespace twiddle::embedded {

std::string_view text_font();
std::string_view bold_font();
std::string_view symbol_font();
std::string_view spectrogram_vertex_shader();
std::string_view spectrogram_fragment_shader();

}  // namespace twiddle::embedded
