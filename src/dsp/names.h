#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace twiddle {

/// One choice among several: `key` is how flags and files spell it, `label` how the window does.
template <class Value>
struct Named {
  Value value;
  const char* key;
  const char* label;
};

template <class Value, size_t N>
constexpr const Named<Value>& name_of(Value value, const std::array<Named<Value>, N>& names) {
  for (const Named<Value>& name : names) {
    if (name.value == value) return name;
  }
  return names[0];
}

template <class Value, size_t N>
constexpr std::optional<Value> value_named(std::string_view key, const std::array<Named<Value>, N>& names) {
  for (const Named<Value>& name : names) {
    if (name.key == key) return name.value;
  }
  return std::nullopt;
}

}  // namespace twiddle
