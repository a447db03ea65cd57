#include "model/settings_text.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <sstream>

#include "base/text.h"
#include "formats/preset_reader.h"
#include "formats/preset_writer.h"
#include "model/settings_fields.h"

namespace twiddle {
namespace {

/// TOML is UTF-8 and a file's name need not be, so such text is stored as its bytes.
void put_text(toml::table& table, std::string_view key, const std::string& text) {
  if (is_utf8(text)) {
    table.insert(key, text);
    return;
  }
  toml::array bytes;
  for (const unsigned char byte : text) bytes.push_back(int64_t{byte});
  table.insert(key, std::move(bytes));
}

class FieldWriter {
public:
  void section(std::string_view name) { table_ = root.insert(name, toml::table{}).first->second.as_table(); }
  void list_entry(std::string_view name) {
    table_ = &root.insert(name, toml::array{}).first->second.as_array()->emplace_back<toml::table>();
  }
  void flag(std::string_view key, bool value) { table_->insert(key, value); }
  void text(std::string_view key, const std::string& value) { put_text(*table_, key, value); }
  void axis(std::string_view key, const Axis& value) {
    table_->insert(key, toml::array{value.low, value.high, value.logarithmic});
  }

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

  void numbers(std::string_view key, const std::vector<double>& values) {
    toml::array list;
    for (const double value : values) list.push_back(value);
    table_->insert(key, std::move(list));
  }

  template <class Value, size_t N>
  void choice(std::string_view key, Value value, const std::array<Named<Value>, N>& names) {
    table_->insert(key, name_of(value, names).key);
  }

  toml::table root;

private:
  toml::table* table_ = &root;
};

class FieldReader {
public:
  explicit FieldReader(const toml::table& root) : root_(root), table_(&root) {}

  void section(std::string_view name) { table_ = root_.get_as<toml::table>(name); }

  template <class Visit>
  void each_entry(std::string_view name, const Visit& visit) {
    const toml::array* list = root_.get_as<toml::array>(name);
    for (size_t i = 0; list != nullptr && i < list->size(); ++i) {
      table_ = (*list)[i].as_table();
      visit(i);
    }
  }

  void flag(std::string_view key, bool& value) const {
    if (const toml::node* node = find(key)) value = expect(key, node->value_exact<bool>());
  }

  template <class Text>
  void text(std::string_view key, Text& value) const {
    const toml::node* node = find(key);
    if (node == nullptr) return;
    std::vector<double> bytes;
    if (node->is_array()) numbers(key, bytes);
    std::string joined;
    for (const double byte : bytes)
      joined += static_cast<char>(static_cast<int>(std::clamp(byte, 0.0, 255.0)));
    value = node->is_array() ? joined : expect(key, node->value<std::string>());
  }

  template <class Number>
  void number(std::string_view key, Number& value, double least, double most) const {
    const toml::node* node = find(key);
    if (node == nullptr) return;
    if constexpr (std::is_arithmetic_v<Number>) {
      const double stored = expect(key, node->value<double>());
      require(key, stored >= least && stored <= most);
      value = static_cast<Number>(stored);
    } else {
      number(key, value.emplace(), least, most);
    }
  }

  void numbers(std::string_view key, std::vector<double>& values) const {
    const toml::node* node = find(key);
    if (node == nullptr) return;
    require(key, node->is_array());
    for (const toml::node& entry : *node->as_array()) {
      values.push_back(entry.is_boolean() ? static_cast<double>(entry.value_or(false))
                                          : expect(key, entry.value<double>()));
      require(key, std::abs(values.back()) <= 1e6);
    }
  }

  void axis(std::string_view key, Axis& value) const {
    if (find(key) == nullptr) return;
    std::vector<double> parts;
    numbers(key, parts);
    require(key, parts.size() == 3 && parts[0] + 0.01 < parts[1] && (parts[2] == 0 || parts[0] > 0));
    value = {parts[0], parts[1], parts[2] != 0};
  }

  template <class Value, size_t N>
  void choice(std::string_view key, Value& value, const std::array<Named<Value>, N>& names) const {
    if (const toml::node* node = find(key))
      value = expect(key, value_named(node->value_or(std::string_view()), names));
  }

  void require(std::string_view key, bool holds) const {
    if (!holds)
      throw std::runtime_error(fmt::format("line {}: {} has an impossible value",
                                           find(key) != nullptr ? find(key)->source().begin.line : 0, key));
  }

private:
  const toml::node* find(std::string_view key) const {
    return table_ != nullptr ? table_->get(key) : nullptr;
  }

  template <class Value>
  Value expect(std::string_view key, const std::optional<Value>& value) const {
    require(key, value.has_value());
    return *value;
  }

  const toml::table& root_;
  const toml::table* table_;
};

void read_calibration(const FieldReader& fields, Preferences& preferences) {
  std::string device;
  fields.text("device", device);
  Calibration& calibration = preferences.calibrations[device];
  fields.number("full_scale_spl_db", calibration.full_scale_spl_db, -300, 400);
  fields.text("microphone_name", calibration.microphone_name);
  std::vector<double> pairs;
  fields.numbers("microphone_hz_db", pairs);
  for (size_t i = 0; i + 1 < pairs.size(); i += 2) {
    fields.require("microphone_hz_db", pairs[i] > 0 && (i == 0 || pairs[i] >= pairs[i - 2]));
    calibration.microphone.push_back({pairs[i], pairs[i + 1]});
  }
}

void read_curve(const FieldReader& fields, EqDocument& curve, std::string& problem) {
  EqDocument read;
  std::string text = "# Flat";
  fields.text("name", read.name);
  fields.text("path", read.path);
  fields.text("preset", text);
  bool is_unsaved = false;
  fields.flag("unsaved", is_unsaved);
  try {
    if (text != preset_text({})) read.preset = parse_preset(text, read.name).preset;
    read.saved = read.preset;
    if (is_unsaved) read.saved.comments.emplace_back("as it was before the changes");
    curve = std::move(read);
  } catch (const std::runtime_error& error) {
    problem = error.what();
  }
}

}  // namespace

std::string settings_text(const StoredSettings& settings) {
  FieldWriter fields;
  fields.number("version", kSettingsVersion, 1, kSettingsVersion);
  visit_settings(fields, settings.preferences);
  fields.section("compare");
  fields.number("side", settings.side, 0, 1);
  for (const EqDocument& curve : settings.curves) {
    fields.list_entry("curve");
    fields.text("name", curve.name);
    fields.text("path", curve.path);
    fields.text("preset", preset_text(curve.preset));
    fields.flag("unsaved", curve.is_unsaved());
  }
  for (const auto& [device, calibration] : settings.preferences.calibrations) {
    if (calibration == Calibration{}) continue;
    fields.list_entry("calibration");
    fields.text("device", device);
    fields.number("full_scale_spl_db", calibration.full_scale_spl_db, -300, 400);
    fields.text("microphone_name", calibration.microphone_name);
    std::vector<double> pairs;
    for (const GainPoint& point : calibration.microphone)
      pairs.insert(pairs.end(), {point.frequency_hz, point.gain_db});
    fields.numbers("microphone_hz_db", pairs);
  }
  for (const std::filesystem::path& path : settings.preferences.recent_files) {
    fields.list_entry("recent");
    fields.text("path", path);
  }
  std::ostringstream text;
  text << toml::toml_formatter(fields.root, toml::format_flags::allow_multi_line_strings |
                                                toml::format_flags::allow_unicode_strings)
       << '\n';
  return text.str();
}

StoredSettings parse_settings(std::string_view text) {
  toml::table root;
  try {
    root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw std::runtime_error(fmt::format("line {}: {}", error.source().begin.line, error.description()));
  }
  const int64_t version = root["version"].value_or(int64_t{0});
  if (version < 1) throw std::runtime_error("it names no version");
  if (version > kSettingsVersion) throw NewerSettings("a later version of Twiddle wrote it");

  StoredSettings settings;
  FieldReader fields(root);
  visit_settings(fields, settings.preferences);
  fields.section("tuner");
  const std::vector<double>& cents = settings.preferences.tune.own_scale.cents;
  fields.require("scale_cents", cents.empty() || cents.back() >= 1);
  fields.section("compare");
  fields.number("side", settings.side, 0, 1);
  fields.each_entry("curve", [&](size_t side) {
    read_curve(fields, settings.curves[std::min<size_t>(side, 1)], settings.curve_problem);
  });
  fields.each_entry("calibration", [&](size_t) { read_calibration(fields, settings.preferences); });
  fields.each_entry("recent",
                    [&](size_t) { fields.text("path", settings.preferences.recent_files.emplace_back()); });
  return settings;
}

}  // namespace twiddle
