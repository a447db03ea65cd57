#pragma once

#include <string>

namespace twiddle {

/// The sound servers' libraries give null for a text that is not there.
inline std::string text_or_empty(const char* text) {
  return text != nullptr ? text : "";
}

}  // namespace twiddle
