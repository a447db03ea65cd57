#pragma once

#include <string>

namespace twiddle::cli {

/// Made from the commands' own declarations, so it cannot fall behind.
std::string man_page();

}  // namespace twiddle::cli
