#pragma once

#include <toml++/toml.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/names.h"

// Typed values to and from TOML, so that one list of fields serves reading and writing.
namespace twiddle {

class TomlWriter {
public:
  TomlWriter() = default;
  TomlWriter(const TomlWriter&) = delete;
  TomlWriter& operator=(const TomlWriter&) = delete;

  /// What follows goes into that table, or into a new entry of that list.
  void section(std::string_view name);
  void list_entry(std::string_view name);

  void flag(std::string_view key, bool value) { table_->insert(key, value); }

  /// Any bytes: TOML is UTF-8, and a file's name need not be.
  void text(std::string_view key, const std::string& value);
  void numbers(std::string_view key, const std::vector<double>& values);

  /// `Number` is a double or an integer, or an optional one.
  template <class Number>
  void number(std::string_view key, const Number& value, double least, double most) {
    if constexpr (std::is_floating_point_v<Number>) {
      table_->insert(key, std::clamp(value, least, most));
    } else if constexpr (std::is_integral_v<Number>) {
      table_->insert(key, static_cast<int64_t>(std::clamp<double>(value, least, most)));
    } else if (value) {
      number(key, *value, least, most);
    }
  }

  template <class Value, size_t N>
  void choice(std::string_view key, Value value, const std::array<Named<Value>, N>& names) {
    table_->insert(key, name_of(value, names).key);
  }

  std::string document() const;

protected:
  toml::table& table() { return *table_; }

private:
  toml::table root_;
  toml::table* table_ = &root_;
};

/// A value that is missing or impossible leaves its variable as it was.
class TomlReader {
public:
  /// Takes text in any encoding. Throws std::runtime_error, naming the line, if it is not TOML.
  explicit TomlReader(std::string_view bytes);
  TomlReader(const TomlReader&) = delete;
  TomlReader& operator=(const TomlReader&) = delete;

  void section(std::string_view name);

  /// Calls `visit` with each entry of that list as the section.
  template <class Visit>
  void each_entry(std::string_view name, const Visit& visit) {
    table_ = &root_;
    const toml::node* node = find(name);
    if (node == nullptr || !accept(name, node->is_array_of_tables())) return;
    for (const toml::node& entry : *node->as_array()) {
      table_ = entry.as_table();
      visit();
    }
  }

  void flag(std::string_view key, bool& value);

  template <class Text>
  void text(std::string_view key, Text& value) {
    if (std::optional<std::string> read = read_text(key)) value = std::move(*read);
  }

  /// Finite numbers; true and false count as 1 and 0.
  std::optional<std::vector<double>> read_numbers(std::string_view key);

  template <class Number>
  void number(std::string_view key, Number& value, double least, double most) {
    const toml::node* node = find(key);
    if (node == nullptr) return;
    const std::optional<double> read = node->value<double>();
    if (!accept(key, read && *read >= least && *read <= most)) return;
    if constexpr (std::is_arithmetic_v<Number>) {
      value = static_cast<Number>(*read);
    } else {
      value = static_cast<typename Number::value_type>(*read);
    }
  }

  template <class Value, size_t N>
  void choice(std::string_view key, Value& value, const std::array<Named<Value>, N>& names) {
    const toml::node* node = find(key);
    if (node == nullptr) return;
    const std::optional<Value> read = value_named(node->value_or(std::string_view()), names);
    if (accept(key, read.has_value())) value = *read;
  }

  /// Notes a problem with that key unless it `is_possible`, and returns that.
  bool accept(std::string_view key, bool is_possible);
  const std::vector<std::string>& problems() const { return problems_; }

private:
  const toml::node* find(std::string_view key) const {
    return table_ != nullptr ? table_->get(key) : nullptr;
  }
  std::optional<std::string> read_text(std::string_view key);

  toml::table root_;
  const toml::table* table_ = &root_;
  std::vector<std::string> problems_;
};

}  // namespace twiddle
