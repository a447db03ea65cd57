#pragma once

#include <string>

// Scripts that teach each shell to complete twiddle's words.
namespace twiddle::cli {

std::string bash_completion();
std::string zsh_completion();
std::string fish_completion();

}  // namespace twiddle::cli
