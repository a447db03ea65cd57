#pragma once

#include <string>

// Both are made from the commands' own declarations, so they cannot fall behind.
namespace twiddle::cli {

std::string man_page();
std::string bash_completion();

}  // namespace twiddle::cli
