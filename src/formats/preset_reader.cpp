#include "formats/preset_reader.h"

#include <algorithm>

#include "base/scanner.h"
#include "eq/sections.h"
#include "formats/filter_table.h"
#include "formats/referenced_files.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr PresetCount kIncludeDepth{"Include lines inside one another", 16};
constexpr PresetCount kFileCount{"included files", 256};
constexpr PresetCount kTotalMebibytes{"MiB of text in all", 2 * (kMaxTextFileBytes >> 20)};
constexpr size_t kMaxComments = 1000;

ChannelChoice parse_channels(std::string_view value) {
  ChannelChoice choice;
  bool all = false;
  for (const std::string_view word : split(value, " ,;")) {
    if (word == "all") {
      all = true;
      continue;
    }
    std::string& name = choice.names.emplace_back(word);
    for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    require_channel_name(name);
  }
  if (!all && choice.names.empty()) throw LineError("Channel needs at least one, such as L, R or all");
  kChosenChannelCount.require(choice.names.size());
  return all ? ChannelChoice{} : choice;
}

GainPoints parse_graphic_points(std::string_view value) {
  GainPoints points;
  for (Scanner scanner(value); !scanner.done();) {
    if (scanner.take(";")) continue;
    const double frequency_hz = take_number(scanner, kGraphicRangeHz);
    scanner.take("hz");
    points.push_back({frequency_hz, take_number(scanner, kGraphicRangeDb)});
    scanner.take("db");
    if (!scanner.done() && !scanner.take(";"))
      throw LineError("GraphicEQ needs pairs of Hz and dB between semicolons: 20 -1.5; 25 -2");
    kGraphicPointCount.require(points.size());
  }
  if (points.empty()) throw LineError("GraphicEQ needs pairs of Hz and dB: 20 -1.5; 25 -2");
  std::ranges::stable_sort(points, {}, &GainPoint::frequency_hz);
  return points;
}

Delay parse_delay(std::string_view value) {
  Scanner scanner(value);
  Delay delay{.amount = scanner.take_number("Delay", 0, 1e9)};
  delay.in_samples = scanner.take("samples") || scanner.take("sample");
  if (!delay.in_samples && !scanner.take("ms")) throw LineError("Delay needs a unit: ms or samples");
  scanner.expect_end();
  (delay.in_samples ? kDelayRangeSamples : kDelayRangeMs).require(delay.amount);
  return delay;
}

/// A steep cut is saved as the biquads of a Butterworth filter; this makes one band of them again.
void join_steep_cuts(std::vector<Band>& bands) {
  for (size_t first = 0; first < bands.size(); ++first) {
    if (!is_cut(bands[first].type) || bands[first].cut_order != 2 || bands[first].width_octaves) continue;
    for (int order = kSteepestCutOrder; order > 2; order -= 2) {
      const std::vector<double> qs = butterworth_qs(order);
      bool matches = first + qs.size() <= bands.size();
      for (size_t i = 0; matches && i < qs.size(); ++i) {
        Band expected = bands[first];
        expected.q = bands[first + i].q;
        matches = bands[first + i] == expected && std::abs(expected.q - qs[i]) < 1e-8;
      }
      if (!matches) continue;
      bands[first].cut_order = order;
      bands[first].q = kButterworthQ;
      bands.erase(bands.begin() + first + 1, bands.begin() + first + qs.size());
      break;
    }
  }
}

/// A line as a keyword and what follows it, both simplified and without a trailing comment.
struct Statement {
  std::string key;
  std::string value;
  bool has_colon = false;
};

Statement split_statement(std::string_view line) {
  const std::string plain = simplified(line.substr(0, line.find('#')));
  const size_t colon = plain.find(':');
  const bool has_colon = colon != std::string::npos;
  const size_t key_end =
      has_colon ? colon : std::min(plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), plain.size());
  return {std::string(trimmed(plain.substr(0, key_end))),
          std::string(trimmed(plain.substr(key_end + (has_colon ? 1 : 0)))), has_colon};
}

bool starts_with_switch(std::string_view value) {
  Scanner scanner(value);
  return scanner.take_word("on") || scanner.take_word("off");
}

/// What follows "Filter 3:", if the line is a filter and no title such as "Filter Settings file".
std::optional<std::string_view> filter_text(const Statement& statement) {
  if (!statement.key.starts_with("filter")) return std::nullopt;
  if (statement.has_colon) {
    Scanner label(std::string_view(statement.key).substr(6));
    label.take_numeral();
    if (label.done() || starts_with_switch(statement.value)) return statement.value;
    return std::nullopt;
  }
  Scanner scanner(statement.value);
  const bool numbered = !scanner.take_numeral().empty();
  if (statement.key == "filter" && (numbered || starts_with_switch(scanner.rest()))) return scanner.rest();
  return std::nullopt;
}

class PresetParser {
public:
  PresetParser(PresetReading reading, std::span<const Convolution> held) : reading_(reading), held_(held) {}

  LoadedPreset parse(std::string_view bytes, const fs::path& path) {
    result_.files.push_back(path);
    try {
      result_.lines = read_file(bytes, path, {});
    } catch (const std::runtime_error& error) {
      throw PresetError(error.what(), result_.files);
    }
    result_.bytes = bytes;
    result_.name = path.stem();
    result_.reading = reading_;
    Preset& preset = result_.preset;
    if (!looks_like_preset_) {
      throw PresetError(
          path.string() +
              " holds no equalizer settings. Expected lines such as "
              "\"Filter: ON PK Fc 100 Hz Gain -3 dB Q 1\", as Equalizer APO, AutoEq and REW write.",
          result_.files);
    }
    join_steep_cuts(preset.bands);
    if (preset.preamps.empty() && preset.curves.empty() && preset.convolutions.empty() &&
        preset.delays.empty() && std::ranges::none_of(preset.bands, &Band::enabled)) {
      result_.notes.push_back(path.string() + ": every line is off or a comment, so the preset is flat");
    }
    return std::move(result_);
  }

private:
  using Kind = PresetLine::Kind;

  /// Where the reading stands in one file.
  struct Place {
    fs::path path;
    size_t line_number = 0;
    ChannelChoice channels;
    FilterTable table;
    PresetLine line;  ///< What is known so far of the line being read.
    std::string name() const { return fmt::format("{}:{}", path.string(), line_number); }
  };

  std::vector<PresetLine> read_file(std::string_view bytes, const fs::path& path,
                                    const ChannelChoice& channels) {
    open_files_.push_back(path);
    bytes_read_ += bytes.size();
    Place place{.path = path, .channels = channels};
    std::vector<PresetLine> lines;
    bool only_comments = true;
    bool any_comment = false;
    for (const std::string& line : decode_lines(bytes, path.string())) {
      place.line = {.index = place.line_number++};
      const std::string_view text = trimmed(line);
      if (text.empty()) continue;
      any_comment = any_comment || text.starts_with('#');
      only_comments = only_comments && text.starts_with('#');
      try {
        if (read_line(text, place)) {
          looks_like_preset_ = true;
          place.line.channels = place.channels;
          lines.push_back(std::move(place.line));
        } else {
          keep_comment(text);
        }
      } catch (const LineError& error) {
        throw std::runtime_error(place.name() + ": " + error.what());
      }
    }
    looks_like_preset_ = looks_like_preset_ || (any_comment && only_comments);
    open_files_.pop_back();
    return lines;
  }

  void keep_comment(std::string_view text) {
    if (text.starts_with('#')) text = trimmed(text.substr(1));
    // A title above filters that are all commented out is still a preset.
    const std::string plain = simplified(text);
    if ((plain.starts_with("filter") && plain.find(" fc") != std::string::npos) ||
        plain.starts_with("preamp:"))
      looks_like_preset_ = true;
    if (result_.preset.comments.size() < kMaxComments) result_.preset.comments.emplace_back(text);
  }

  /// Returns false for a title, a note or a comment.
  bool read_line(std::string_view line, Place& place) {
    if (line.starts_with('#')) return false;
    if (place.table.read_header(line)) return true;
    const Statement statement = split_statement(line);
    if (const std::optional<std::string> row = place.table.row_as_filter(line)) {
      add_filter(*row, place);
    } else if (const std::optional<std::string_view> filter = filter_text(statement)) {
      add_filter(*filter, place);
    } else if (!read_command(statement, line, place)) {
      const std::string plain = simplified(line);
      const bool switches_filter =
          starts_with_switch(plain) || (statement.has_colon && starts_with_switch(statement.value));
      if (switches_filter && plain.find(" fc ") != std::string::npos)
        throw LineError("this looks like a filter, but does not start with \"Filter:\"");
      return false;
    }
    return true;
  }

  bool read_command(const Statement& statement, std::string_view line, Place& place) {
    const auto& [key, value, has_colon] = statement;
    Preset& preset = result_.preset;
    if (!has_colon && !Scanner(value).at_number()) return false;
    if (key == "preamp") {
      Scanner scanner(value);
      preset.preamps.push_back({take_number(scanner, kPreampRangeDb), place.channels});
      scanner.take("db");
      scanner.expect_end();
      kPreampCount.require(preset.preamps.size());
      place.line.kind = Kind::kPreamp;
    } else if (key == "graphiceq") {
      preset.curves.push_back({parse_graphic_points(value), place.channels});
      kCurveCount.require(preset.curves.size());
      place.line.kind = Kind::kCurve;
    } else if (key == "delay") {
      preset.delays.push_back(parse_delay(value));
      preset.delays.back().channels = place.channels;
      kDelayCount.require(preset.delays.size());
      place.line.kind = Kind::kDelay;
    } else if (!has_colon) {
      return false;
    } else if (key == "channel") {
      place.channels = parse_channels(value);
      place.line.kind = Kind::kChannel;
    } else if (key == "include") {
      include(referenced_file(line, place), place);
    } else if (key == "convolution") {
      add_convolution(referenced_file(line, place), place);
    } else if (key == "device" && value != "all") {
      throw LineError(
          "Twiddle cannot choose filters by device. Keep the lines for one device, and remove this one.");
    } else if (std::ranges::count(kRefusedCommands, key) > 0) {
      throw LineError(fmt::format(
          "Twiddle does not have the command {}, and skipping it would change the sound. Remove the line.",
          quoted_excerpt(trimmed(line.substr(0, line.find(':'))))));
    } else {
      return key == "device";
    }
    return true;
  }

  void add_filter(std::string_view text, Place& place) {
    FilterLine line = parse_filter_line(text, reading_.shelves);
    for (const std::string& note : line.notes) result_.notes.push_back(place.name() + ": " + note);
    if (!line.band) return;
    if (line.is_ambiguous_shelf && line.band->enabled && result_.ambiguous_shelf.empty())
      result_.ambiguous_shelf = place.name();
    place.line.kind = Kind::kFilter;
    place.line.is_ambiguous_shelf = line.is_ambiguous_shelf;
    line.band->channels = place.channels;
    result_.preset.bands.push_back(std::move(*line.band));
    kFilterCount.require(result_.preset.bands.size());
  }

  ReferencedFile referenced_file(std::string_view line, Place& place) const {
    if (!reading_.opens_files) throw LineError("other files cannot be used here");
    const std::string_view written = trimmed(line.substr(line.find(':') + 1));
    ReferencedFile file = find_referenced_file(written, place.path.parent_path());
    if (file.name.empty()) throw LineError("the name of a file must follow the colon");
    place.line.file = whole_path(file.path);
    place.line.after_file = written.substr(file.name.size());
    return file;
  }

  static void require_found(const ReferencedFile& file) {
    if (file.exists) return;
    throw LineError(fmt::format("cannot find {}. Put it beside the preset, or correct the path.",
                                quoted_excerpt(file.name)));
  }

  void add_convolution(const ReferencedFile& file, Place& place) {
    kConvolutionCount.require(result_.preset.convolutions.size() + 1);
    result_.files.push_back(file.path);
    place.line.kind = Kind::kConvolution;
    Convolution convolution{.channels = place.channels};
    for (const Convolution& held : held_) {
      if (held.response->source == place.line.file) convolution.response = held.response;
    }
    try {
      if (!convolution.response) {
        require_found(file);
        convolution.response = read_impulse_response(file.path);
      }
    } catch (const LineError&) {
      if (!reading_.allows_missing_responses) throw;
      convolution.response =
          std::make_shared<const ImpulseResponse>(ImpulseResponse{.source = place.line.file});
    }
    result_.preset.convolutions.push_back(std::move(convolution));
  }

  void include(const ReferencedFile& file, Place& place) {
    std::error_code ignored;
    if (std::ranges::any_of(open_files_,
                            [&](const fs::path& open) { return fs::equivalent(open, file.path, ignored); })) {
      throw LineError(file.path.filename().string() + " would include itself without end. Remove this line.");
    }
    kIncludeDepth.require(open_files_.size());
    kFileCount.require(result_.files.size());
    result_.files.push_back(file.path);
    require_found(file);
    std::string& bytes = place.line.included_bytes;
    try {
      bytes = read_small_file(file.path);
    } catch (const std::runtime_error& error) {
      throw LineError(error.what());
    }
    kTotalMebibytes.require((bytes_read_ + bytes.size()) >> 20);
    place.line.kind = Kind::kInclude;
    place.line.included_lines = read_file(bytes, file.path, place.channels);
  }

  static constexpr std::array<std::string_view, 9> kRefusedCommands{
      "copy", "if", "elseif", "else", "endif", "eval", "stage", "vstplugin", "loudnesscorrection"};

  PresetReading reading_;
  std::span<const Convolution> held_;
  LoadedPreset result_;
  std::vector<fs::path> open_files_;
  size_t bytes_read_ = 0;
  bool looks_like_preset_ = false;
};

}  // namespace

LoadedPreset read_preset(const fs::path& path, PresetReading reading) {
  std::string bytes;
  try {
    bytes = read_small_file(path);
  } catch (const std::runtime_error& error) {
    throw PresetError(error.what(), {path});
  }
  return parse_preset(bytes, path, reading);
}

LoadedPreset parse_preset(std::string_view bytes, const fs::path& path, PresetReading reading,
                          std::span<const Convolution> held) {
  return PresetParser(reading, held).parse(bytes, path);
}

}  // namespace twiddle
