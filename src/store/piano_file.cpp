#include "store/piano_file.h"

#include <fmt/core.h>

#include "base/small_file.h"
#include "store/kept_file.h"
#include "store/toml_fields.h"
#include "tuner/tuning.h"

namespace twiddle {
namespace {

constexpr int kPianoFileVersion = 1;

/// Far past any piano: they only keep the arithmetic sound.
constexpr double kMostPianoCents = 2400;
constexpr double kLeastPianoInharmonicity = 1e-7;
constexpr double kMostPianoInharmonicity = 1;

void piano_choice_fields(auto& fields, auto& piano) {
  fields.number("a4_hz", piano.a4_hz, kLowestA4Hz, kHighestA4Hz);
  fields.number("stretch", piano.stretch, -1, 1);
  fields.text("temperament", piano.temperament.name);
  fields.number("root", piano.root, 0, 11);
  fields.flag("is_being_raised", piano.is_being_raised);
}

void piano_key_fields(auto& fields, auto& note, auto& key) {
  fields.number("note", note, kLowestNote, kHighestNote);
  fields.number("inharmonicity", key.inharmonicity, kLeastPianoInharmonicity, kMostPianoInharmonicity);
  fields.number("cents", key.cents, -kMostPianoCents, kMostPianoCents);
  fields.number("found_cents", key.found_cents, -kMostPianoCents, kMostPianoCents);
}

std::array<double, kPianoKeys> read_by_key(TomlReader& fields, std::string_view name, double least,
                                           double most) {
  const std::vector<double> read = fields.read_numbers(name).value_or(std::vector<double>());
  if (read.size() != kPianoKeys || std::ranges::min(read) < least || std::ranges::max(read) > most) {
    throw std::runtime_error(
        fmt::format("{} must be {} numbers from {:g} to {:g}", name, kPianoKeys, least, most));
  }
  std::array<double, kPianoKeys> values{};
  std::ranges::copy(read, values.begin());
  return values;
}

}  // namespace

std::string piano_text(const StoredPiano& stored) {
  const auto& [piano, curve] = stored;
  TomlWriter fields;
  fields.number("version", kPianoFileVersion, 1, kPianoFileVersion);
  piano_choice_fields(fields, piano);
  fields.numbers("temperament_cents", piano.temperament.cents);
  fields.numbers("targets_cents", {curve.targets_cents.begin(), curve.targets_cents.end()});
  fields.numbers("inharmonicities", {curve.inharmonicities.begin(), curve.inharmonicities.end()});
  for (const auto& [note, key] : piano.keys) {
    fields.list_entry("key");
    piano_key_fields(fields, note, key);
  }
  return fields.document();
}

StoredPiano parse_piano(std::string_view bytes) {
  TomlReader fields(bytes);
  read_version(fields, kPianoFileVersion);
  Piano piano{.a4_hz = 0};
  piano_choice_fields(fields, piano);
  const PianoCurve curve{
      piano.a4_hz, read_by_key(fields, "inharmonicities", kLeastPianoInharmonicity, kMostPianoInharmonicity),
      read_by_key(fields, "targets_cents", -kMostPianoCents, kMostPianoCents)};
  if (auto cents = fields.read_numbers("temperament_cents")) piano.temperament.cents = std::move(*cents);
  fields.accept("temperament_cents", suits_piano(piano.temperament));
  if (piano.a4_hz == 0 && fields.problems().empty()) throw std::runtime_error("it names no a4_hz");
  fields.each_entry("key", [&] {
    int note = 0;
    PianoKey key;
    piano_key_fields(fields, note, key);
    if (note == 0 && fields.problems().empty()) throw std::runtime_error("a key names no note");
    fields.accept("note", piano.keys.emplace(note, key).second);
  });
  if (!fields.problems().empty()) throw std::runtime_error(fields.problems().front());
  return {piano, curve};
}

StoredPiano read_piano(const std::filesystem::path& path) {
  const std::string bytes = read_small_file(path, kMostPianoFileBytes);
  try {
    return parse_piano(bytes);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("cannot read {} as a piano's tuning: {}", path.string(), error.what()));
  }
}

}  // namespace twiddle
