#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "dsp/units.h"
#include "formats/presets/preset_limits.h"

namespace twiddle {

constexpr PresetCount kExpressionBytes{"bytes in an expression", 2048};

/// Whether there is something between backticks before the line's comment.
bool holds_expression(std::string_view line);

/// Equalizer APO's expressions, which are muparserx's, and the variables that they set.
/// Its methods throw a LineError.
class Expressions {
public:
  Expressions(StreamFormat format, const std::string& device_name);
  ~Expressions();
  Expressions(const Expressions&) = delete;
  Expressions& operator=(const Expressions&) = delete;

  void run(std::string_view expression);
  bool holds(std::string_view expression);

  /// With each expression between backticks replaced by its value.
  std::string filled_in(std::string_view line);

private:
  class Parser;

  std::unique_ptr<Parser> parser_;
};

}  // namespace twiddle
