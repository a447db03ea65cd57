#include "store/measurement_folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/folder_lock.h"
#include "base/small_file.h"
#include "base/text.h"
#include "formats/audio/audio_reader.h"
#include "formats/curves/take_files.h"
#include "store/kept_file.h"
#include "store/toml_fields.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr int kMeasurementVersion = 1;
constexpr size_t kMostMeasurementBytes = size_t{16} << 20;
constexpr const char* kMeasurementFile = "measurement.toml";
constexpr double kMostTakeNumber = 1e6;
constexpr double kUndefinedCell = -1000;  ///< TOML has no empty value.

constexpr std::array<std::pair<const char*, std::optional<double> ResponseRow::*>, 4> kRowColumns{{
    {"level_db", &ResponseRow::level_db},
    {"phase_deg", &ResponseRow::phase_deg},
    {"noise_db", &ResponseRow::noise_db},
    {"thd_percent", &ResponseRow::thd_percent},
}};

fs::path take_path(const fs::path& folder, size_t number, std::string_view extension) {
  return folder / fmt::format("take-{}.{}", number, extension);
}

std::set<size_t> take_numbers(const fs::path& folder, std::string_view extension) {
  std::set<size_t> numbers;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string stem = entry.path().stem();
    const double number = parse_number(stem.substr(stem.find('-') + 1)).value_or(0);
    if (number >= 1 && number < kMostTakeNumber && entry.path() == take_path(folder, number, extension))
      numbers.insert(static_cast<size_t>(number));
  }
  return numbers;
}

void visit_measurement(auto& fields, auto& measurement) {
  fields.text("name", measurement.name);
  fields.section("output");
  fields.text("id", measurement.output.id);
  fields.text("port", measurement.output.port_name);
  fields.text("name", measurement.output.name);
  auto& choices = measurement.choices;
  fields.section("correction");
  fields.choice("kind", choices.kind, kFitKinds);
  fields.number("low_hz", choices.low_hz, 20, 20000);
  fields.number("high_hz", choices.high_hz, 20, 20000);
  fields.number("max_boost_db", choices.max_boost_db, 0, kMostCorrectionBoostDb);
  fields.number("bands", choices.bands, 1, kMostFitBands);
  fields.number("bass_db", choices.house.bass_db, -kMostHouseBassDb, kMostHouseBassDb);
  fields.number("tilt_db_per_octave", choices.house.tilt_db_per_octave, -kMostHouseTiltDb, kMostHouseTiltDb);
  fields.section("target");
  fields.text("name", choices.target_name);
}

void visit_take(auto& fields, auto& placed, auto& take) {
  fields.number("seat", placed.seat, 1, kMostTakeNumber);
  fields.number("speaker_index", placed.speaker, 0, kMaxEqChannels - 1);
  fields.text("name", placed.name);
  fields.flag("check", placed.is_check);
  fields.number("rate_hz", take.rate_hz, 0, 1e7);
  fields.number("drift_ppm", take.drift_ppm, -1e6, 1e6);
}

template <class Row, class Cell>
std::vector<double> column_of(const std::vector<Row>& rows, const Cell& cell) {
  std::vector<double> column(rows.size());
  for (size_t i = 0; i < rows.size(); ++i)
    column[i] = std::optional<double>(std::invoke(cell, rows[i])).value_or(kUndefinedCell);
  return column;
}

/// Empty unless they rise.
std::vector<double> read_frequencies(TomlReader& fields) {
  std::vector<double> hz = fields.read_numbers("frequency_hz").value_or(std::vector<double>{});
  const bool rises = std::ranges::adjacent_find(hz, std::greater_equal()) == hz.end();
  if (!fields.accept("frequency_hz", rises && (hz.empty() || hz[0] > 0))) hz.clear();
  return hz;
}

std::vector<std::string> parse_measurement(std::string_view bytes, Measurement& measurement) {
  TomlReader fields(bytes);
  read_version(fields, kMeasurementVersion);
  visit_measurement(fields, measurement);
  const std::vector<double> hz = read_frequencies(fields);
  const std::vector<double> levels_db = fields.read_numbers("level_db").value_or(std::vector<double>{});
  if (fields.accept("level_db", levels_db.size() == hz.size())) {
    for (size_t i = 0; i < hz.size(); ++i) measurement.choices.target.push_back({hz[i], levels_db[i]});
  }
  return fields.problems();
}

std::vector<float> read_stored_response(const fs::path& path) {
  AudioReader reader(path);
  if (reader.info().format.channels != 1) throw std::runtime_error(path.string() + " is not in mono");
  std::vector<float> samples;
  for (std::span<float> block; !(block = reader.read()).empty();)
    samples.insert(samples.end(), block.begin(), block.end());
  return samples;
}

PlacedTake read_placed_take(const fs::path& folder, size_t number, std::vector<std::string>& problems) {
  TomlReader fields(read_small_file(take_path(folder, number, "toml"), kMostMeasurementBytes));
  read_version(fields, kMeasurementVersion);
  PlacedTake placed{.number = number};
  Take take;
  visit_take(fields, placed, take);
  fields.text("through", placed.through);
  fields.each_entry("doubt", [&] { fields.text("text", take.doubts.emplace_back()); });
  fields.section("rows");
  for (const double hz : read_frequencies(fields)) take.rows.push_back({.frequency_hz = hz});
  for (const auto& [key, member] : kRowColumns) {
    const std::vector<double> column = fields.read_numbers(key).value_or(std::vector<double>{});
    if (!fields.accept(key, column.size() == take.rows.size())) continue;
    for (size_t i = 0; i < column.size(); ++i) {
      if (column[i] != kUndefinedCell) take.rows[i].*member = column[i];
    }
  }
  if (!fields.problems().empty()) throw std::runtime_error(fields.problems().front());
  if (take.levels().empty()) throw std::runtime_error("it holds no levels");
  try {
    if (take.rate_hz > 0) take.impulse_response = read_stored_response(take_path(folder, number, "wav"));
  } catch (const std::runtime_error& error) {
    problems.push_back(fmt::format("A take is without its impulse response: {}", error.what()));
  }
  placed.take = std::make_shared<const Take>(std::move(take));
  return placed;
}

void remove_take_files(const fs::path& folder, size_t number) {
  for (const char* extension : {"toml", "wav"}) {
    std::error_code error;
    fs::remove(take_path(folder, number, extension), error);
    if (error) throw file_error("delete", take_path(folder, number, extension), error.value());
  }
}

}  // namespace

std::vector<ListedMeasurement> list_measurements(const fs::path& shelf) {
  std::multimap<fs::file_time_type, ListedMeasurement, std::greater<>> by_time;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(shelf, error)) {
    if (!entry.is_directory(error) || fs::is_empty(entry, error) || error ||
        take_numbers(entry, "toml").empty())
      continue;
    Measurement measurement{.name = entry.path().filename()};
    try {
      parse_measurement(read_small_file(entry.path() / kMeasurementFile, kMostMeasurementBytes), measurement);
    } catch (const std::runtime_error&) {
      measurement = {.name = entry.path().filename()};  // Opening it tells what is wrong.
    }
    by_time.emplace(entry.last_write_time(error),
                    ListedMeasurement{entry.path(), measurement.name, measurement.choices});
  }
  std::vector<ListedMeasurement> listed;
  listed.reserve(by_time.size());
  for (auto& [time, measurement] : by_time) listed.push_back(std::move(measurement));
  return listed;
}

fs::path make_measurement_folder(const fs::path& shelf, const std::string& stamp) {
  if (shelf.empty()) throw std::runtime_error("there is no home folder to keep it in");
  std::error_code error;
  fs::create_directories(shelf, error);
  for (int count = 1; !error; ++count) {
    fs::path folder = shelf / (count == 1 ? stamp : fmt::format("{} ({})", stamp, count));
    if (fs::create_directory(folder, error)) return folder;
  }
  throw file_error("write to", shelf, error.value());
}

Measurement read_measurement(const fs::path& folder, std::vector<std::string>& problems) {
  Measurement measurement{.name = folder.filename()};
  KeptFile file(folder / kMeasurementFile, kMostMeasurementBytes);
  const std::string damage =
      file.read([&](std::string_view bytes) { return parse_measurement(bytes, measurement); });
  if (!damage.empty()) {
    problems.push_back(damage);
    write_measurement(folder, measurement);
  }
  for (const size_t number : take_numbers(folder, "toml")) {
    try {
      measurement.takes.push_back(read_placed_take(folder, number, problems));
    } catch (const std::runtime_error& error) {
      problems.push_back(
          fmt::format("{} is left out: {}", take_path(folder, number, "toml").string(), error.what()));
    }
  }
  return measurement;
}

void write_measurement(const fs::path& folder, const Measurement& measurement) {
  TomlWriter fields;
  fields.number("version", kMeasurementVersion, 1, kMeasurementVersion);
  visit_measurement(fields, measurement);
  fields.numbers("frequency_hz", column_of(measurement.choices.target, &GainPoint::frequency_hz));
  fields.numbers("level_db", column_of(measurement.choices.target, &GainPoint::gain_db));
  write_whole_file(folder / kMeasurementFile, fields.document(), IfExists::kReplace);
}

size_t write_take(const fs::path& folder, const PlacedTake& placed) {
  const Take& take = *placed.take;
  TomlWriter fields;
  fields.number("version", kMeasurementVersion, 1, kMeasurementVersion);
  visit_take(fields, placed, take);
  if (placed.through) fields.text("through", *placed.through);
  for (const std::string& doubt : take.doubts) {
    fields.list_entry("doubt");
    fields.text("text", doubt);
  }
  fields.section("rows");
  fields.numbers("frequency_hz", column_of(take.rows, &ResponseRow::frequency_hz));
  for (const auto& [key, member] : kRowColumns) fields.numbers(key, column_of(take.rows, member));

  const FolderLock lock(folder);
  std::set<size_t> taken = take_numbers(folder, "toml");
  taken.merge(take_numbers(folder, "wav"));
  const size_t number = taken.empty() ? 1 : *taken.rbegin() + 1;
  if (!take.impulse_response.empty())
    write_impulse_take(take, take_path(folder, number, "wav"), IfExists::kRefuse);
  write_whole_file(take_path(folder, number, "toml"), fields.document(), IfExists::kRefuse);
  return number;
}

void remove_take(const fs::path& folder, const PlacedTake& placed) {
  if (std::error_code error; !fs::exists(take_path(folder, placed.number, "toml"), error)) return;
  const FolderLock lock(folder);
  std::vector<std::string> ignored;
  const PlacedTake stored = read_placed_take(folder, placed.number, ignored);
  if (stored.take->rows == placed.take->rows) remove_take_files(folder, placed.number);
}

void remove_measurement(const fs::path& folder) {
  std::error_code ignored;
  if (!fs::exists(folder, ignored)) return;
  for (const char* extension : {"toml", "wav"}) {
    for (const size_t number : take_numbers(folder, extension)) remove_take_files(folder, number);
  }
  fs::remove(folder / kMeasurementFile, ignored);
  fs::remove(folder, ignored);
}

}  // namespace twiddle
