#include "store/toml_fields.h"

#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "base/text.h"
#include "base/text_encoding.h"

namespace twiddle {
namespace {

/// The parser recurses once for each part of a dotted key, with no limit of its own.
constexpr ptrdiff_t kMostKeyParts = 1024;

/// A reader drops a line break that starts a string, and a byte-order mark that starts a line.
bool survives_as_string(const std::string& text) {
  return is_utf8(text) && !text.starts_with('\n') && text.find("\xEF\xBB\xBF") == std::string::npos;
}

/// Lists of numbers and GraphicEQ lines have many dots too, but also commas or semicolons.
bool has_endless_key(std::string_view line) {
  const std::string_view key = trimmed(line.substr(0, line.rfind('=')));
  const bool is_header = key.starts_with('[') && key.ends_with(']');
  if (!is_header && line.find('=') == std::string_view::npos) return false;
  return std::ranges::count(key, '.') > kMostKeyParts && key.find_first_of(";,") == std::string_view::npos;
}

}  // namespace

void TomlWriter::section(std::string_view name) {
  table_ = root_.insert(name, toml::table{}).first->second.as_table();
}

void TomlWriter::list_entry(std::string_view name) {
  table_ = &root_.insert(name, toml::array{}).first->second.as_array()->emplace_back<toml::table>();
}

void TomlWriter::text(std::string_view key, const std::string& value) {
  if (survives_as_string(value)) {
    table_->insert(key, value);
    return;
  }
  toml::array bytes;
  for (const unsigned char byte : value) bytes.push_back(int64_t{byte});
  table_->insert(key, std::move(bytes));
}

void TomlWriter::numbers(std::string_view key, const std::vector<double>& values) {
  toml::array list;
  for (const double value : values) list.push_back(value);
  table_->insert(key, std::move(list));
}

std::string TomlWriter::document() const {
  std::ostringstream text;
  text << toml::toml_formatter(
              root_, toml::format_flags::allow_multi_line_strings | toml::format_flags::allow_unicode_strings)
       << '\n';
  return text.str();
}

TomlReader::TomlReader(std::string_view bytes) {
  std::string text;
  for (const std::string& line : decode_lines(bytes, "it")) {
    if (has_endless_key(line)) throw std::runtime_error("a key has too many parts");
    (text += line) += '\n';
  }
  try {
    root_ = toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw std::runtime_error(fmt::format("line {}: {}", error.source().begin.line, error.description()));
  }
}

void TomlReader::section(std::string_view name) {
  table_ = &root_;
  const toml::node* node = find(name);
  table_ = node != nullptr && accept(name, node->is_table()) ? node->as_table() : nullptr;
}

void TomlReader::flag(std::string_view key, bool& value) {
  const toml::node* node = find(key);
  if (node != nullptr && accept(key, node->is_boolean())) value = node->value_or(value);
}

std::optional<std::string> TomlReader::read_text(std::string_view key) {
  const toml::node* node = find(key);
  if (node == nullptr) return std::nullopt;
  if (node->is_string()) return node->value<std::string>();
  const std::optional<std::vector<double>> bytes = read_numbers(key);
  if (!bytes ||
      !accept(key, std::ranges::all_of(*bytes, [](double byte) { return byte >= 0 && byte <= 255; })))
    return std::nullopt;
  std::string joined;
  for (const double byte : *bytes) joined += static_cast<char>(static_cast<int>(byte));
  return joined;
}

std::optional<std::vector<double>> TomlReader::read_numbers(std::string_view key) {
  const toml::node* node = find(key);
  if (node == nullptr || !accept(key, node->is_array())) return std::nullopt;
  std::vector<double> values;
  for (const toml::node& entry : *node->as_array()) {
    values.push_back(entry.is_boolean() ? static_cast<double>(entry.value_or(false))
                                        : entry.value<double>().value_or(NAN));
    if (!accept(key, std::isfinite(values.back()))) return std::nullopt;
  }
  return values;
}

bool TomlReader::accept(std::string_view key, bool is_possible) {
  if (!is_possible) {
    const toml::node* node = find(key);
    problems_.push_back(fmt::format("line {}: {} has an impossible value",
                                    node != nullptr ? node->source().begin.line : 0, key));
  }
  return is_possible;
}

}  // namespace twiddle
