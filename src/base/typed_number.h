#pragma once

#include <optional>
#include <string>
#include <string_view>

// Numbers as people type them into a field.
namespace twiddle {

/// What a field holds. The range only settles what a text means; clamping is up to the caller.
struct TypedQuantity {
  std::optional<std::string> unit;  ///< As shown: "dB", "Hz", or "" for a plain number. Nothing if unknown.
  double least = 0;
  double most = 0;
};

/// What follows the number in a printf format: "Hz" in "%.5g Hz". Nothing if the format shows no number.
std::optional<std::string> unit_in_format(std::string_view format);

/// The value in the field's unit, or nothing for a wrong unit or nonsense. It takes a sign, a decimal point
/// or comma, an exponent, grouped thousands, the unit or a multiple of it ("2 ms"), and "2.5k" or "2k5".
///
/// A lone comma before three digits groups thousands only where the field reaches thousands: "1,500" is
/// 1500 Hz, but 1.5 dB. A lone point is always a decimal point.
std::optional<double> parse_typed_number(std::string_view text, const TypedQuantity& quantity);

/// What to tell someone whose text was refused.
std::string typing_advice(const TypedQuantity& quantity);

}  // namespace twiddle
