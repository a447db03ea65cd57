#include "formats/presets/preset_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/text_encoding.h"
#include "eq/effects.h"
#include "formats/presets/expressions.h"
#include "formats/presets/filter_table.h"
#include "formats/presets/foreign_presets.h"
#include "formats/presets/preset_outline.h"
#include "formats/presets/preset_words.h"
#include "formats/presets/referenced_files.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr PresetCount kFileCount{"included files", 256};
constexpr PresetCount kTotalMebibytes{"MiB of text in all", 2 * (kMaxTextFileBytes >> 20)};
constexpr size_t kMaxComments = 1000;

struct PluginError : LineError {
  using LineError::LineError;
};

bool is_idle_step(const Step& step) {
  const Band* band = std::get_if<Band>(&step);
  return band != nullptr && !band->enabled;
}

/// The name that --device gave, as a step.
Directive device_name_step(const std::string& name) {
  return {Directive::Kind::kDeviceName, simplified(name)};
}

class PresetParser {
public:
  PresetParser(const PresetReading& reading, std::span<const Convolution> held)
      : reading_(reading), held_(held.begin(), held.end()), outline_(reading.follows_other_lines) {}

  LoadedPreset parse(std::string_view bytes, const fs::path& path) {
    result_.files.push_back(path);
    try {
      result_.lines = read_file(bytes, path);
    } catch (const std::runtime_error& error) {
      PresetError refusal(error.what(), result_.files);
      refusal.is_for_plugin = has_refused_plugin_;
      throw refusal;  // NOLINT(misc-throw-by-value-catch-by-reference)
    }
    result_.bytes = bytes;
    result_.name = path.stem();
    result_.reading = reading_;
    if (!looks_like_preset_) {
      throw PresetError(
          path.string() +
              " holds no equalizer settings. Expected lines such as "
              "\"Filter: ON PK Fc 100 Hz Gain -3 dB Q 1\", as Equalizer APO, AutoEq and REW write.",
          result_.files);
    }
    join_steep_cuts(steps());
    if (std::ranges::all_of(steps(), is_idle_step))
      result_.notes.push_back(path.string() + ": every line is off or a comment, so the preset is flat");
    name_the_device();
    return std::move(result_);
  }

private:
  using Kind = PresetLine::Kind;
  using enum Directive::Kind;

  /// Where the reading stands in one file.
  struct Place {
    fs::path path;
    size_t line_number = 0;
    FilterTable table;
    PresetLine line;  ///< What is known so far of the line being read.
    std::string name() const { return fmt::format("{}:{}", path.string(), line_number); }
  };

  std::vector<Step>& steps() { return result_.preset.steps; }

  void name_the_device() {
    if (reading_.device_name.empty() || !PresetReading{}.as_for(result_.preset).device_name.empty()) return;
    steps().insert(steps().begin(), device_name_step(reading_.device_name));
    result_.lines.insert(result_.lines.begin(), {.kind = Kind::kStep, .is_implied = true});
  }

  std::vector<PresetLine> read_file(std::string_view bytes, const fs::path& path) {
    open_files_.push_back(path);
    bytes_read_ += bytes.size();
    const std::vector<std::string> texts = decode_lines(bytes, path.string());
    if (const std::optional<std::string> advice = foreign_preset_advice(texts))
      throw std::runtime_error(fmt::format("{} {}", path.string(), *advice));
    Place place{.path = path};
    std::vector<PresetLine> lines;
    bool only_comments = true;
    bool any_comment = false;
    for (const std::string& line : texts) {
      place.line = {.index = place.line_number++, .channels = outline_.choice()};
      const std::string_view text = trimmed(line);
      if (text.empty()) continue;
      any_comment = any_comment || text.starts_with('#');
      only_comments = only_comments && text.starts_with('#');
      try {
        if (read_line(text, place)) {
          looks_like_preset_ = true;
          lines.push_back(std::move(place.line));
        } else {
          keep_comment(text);
        }
      } catch (const LineError& error) {
        has_refused_plugin_ = dynamic_cast<const PluginError*>(&error) != nullptr;
        throw std::runtime_error(place.name() + ": " + error.what());
      }
    }
    if (const std::string where = outline_.unended_if(); !where.empty())
      throw std::runtime_error(where + ": this If never ends. Add an EndIf line.");
    if (outline_.is_in_marked_part()) {
      throw std::runtime_error(fmt::format("{}: the line \"{}\" is missing", path.string(),
                                           name_of(kPartEnds, kDirectiveMarks).key));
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
    // Written back as a comment, one of our marks would come to life.
    if (result_.preset.comments.size() < kMaxComments && !text.starts_with("Twiddle: "))
      result_.preset.comments.emplace_back(text);
  }

  /// Returns false for a title, a note or a comment.
  bool read_line(std::string_view line, Place& place) {
    if (line.starts_with('#')) return read_mark(line, place);
    if (place.table.read_header(line)) return true;
    if (const std::optional<std::string> row = place.table.row_as_filter(line)) {
      add(parse_filter(*row, place), place);
      return true;
    }
    const Statement statement = split_statement(line);
    if (read_directive(statement, line, place)) return true;
    if (is_step(statement)) {
      read_step(statement, line, place);
      return true;
    }
    const std::string plain = simplified(line);
    const bool switches_filter =
        starts_with_switch(plain) || (statement.has_colon && starts_with_switch(statement.value));
    if (switches_filter && plain.find(" fc ") != std::string::npos)
      throw LineError("this looks like a filter, but does not start with \"Filter:\"");
    return false;
  }

  bool read_mark(std::string_view line, Place& place) {
    for (const auto& [kind, words, unused] : kDirectiveMarks) {
      // A part is only ever marked where it inherits its choice. Elsewhere these are mere comments.
      const bool is_out_of_place = (kind == kPartBegins && !outline_.choice().is_inherited) ||
                                   (kind == kPartEnds && !outline_.is_in_marked_part());
      if (!line.starts_with(words) || is_out_of_place) continue;
      add(Directive{kind, std::string(trimmed(line.substr(std::string_view(words).size())))}, place);
      return true;
    }
    return false;
  }

  bool read_directive(const Statement& statement, std::string_view line, Place& place) {
    std::string key = statement.has_colon ? statement.key : statement.key + statement.value;
    std::erase(key, ' ');  // "Else If"
    const auto word = std::ranges::find_if(kDirectiveWords, [&](const auto& one) { return key == one.key; });
    if (word == kDirectiveWords.end() || word->value == kChannel) return false;
    if (!statement.has_colon &&
        ((word->value != kElse && word->value != kEndIf) || outline_.unended_if().empty()))
      return false;
    Directive directive{word->value};
    if (directive.kind == kDevice || directive.kind == kStage) {
      const bool is_for_all =
          directive.kind == kStage ? is_playback_stage(statement.value) : statement.value == "all";
      if (statement.value.empty()) throw LineError("Device needs words of an output's name, or all");
      if (is_for_all && !outline_.has_open_section(directive.kind)) return true;
      directive.text = directive.kind == kStage ? (is_for_all ? "post-mix" : "capture")
                       : is_for_all             ? "all"
                                                : written_argument(line.substr(0, line.find('#')));
    } else if (directive.kind != kElse && directive.kind != kEndIf) {
      directive.text = written_argument(line);
      if (statement.value.empty()) throw LineError(fmt::format("{} needs an expression", word->label));
      kExpressionBytes.require(directive.text.size());
    }
    add(directive, place);
    return true;
  }

  /// A line that is wrong only matters if it is reached: it may name a file that only another computer has.
  void read_step(const Statement& statement, std::string_view line, Place& place) {
    const bool names_file = statement.key == "include" || statement.key == "convolution";
    std::optional<Step> step;
    std::optional<std::string> included_bytes;
    try {
      if (holds_expression(line) && !(names_file && reading_.opens_files && find_file(line, place).exists))
        return defer(line, names_file, place);
      if (statement.key == "include") {
        included_bytes = open_included(line, place);
      } else {
        step = parse_step(statement, line, place);
      }
    } catch (const LineError&) {
      if (!outline_.is_conditional()) throw;
      return defer(line, names_file, place);
    }
    if (included_bytes) include(std::move(*included_bytes), place);
    add(std::move(step), place);
  }

  void defer(std::string_view line, bool names_file, Place& place) {
    Directive deferred{kDeferred, std::string(line)};
    if (names_file && reading_.opens_files) deferred.text = anchored_line(line, place.path.parent_path());
    place.line.file.clear();
    place.line.after_file.clear();
    place.line.is_anchored = deferred.text != line;
    add(deferred, place);
  }

  /// Nothing for a line that is no step.
  std::optional<Step> parse_step(const Statement& statement, std::string_view line, Place& place) {
    const auto& [key, value, has_colon] = statement;
    if (const std::optional<std::string_view> filter = filter_text(statement))
      return parse_filter(*filter, place);
    if (key == "graphiceq") return GraphicCurve{parse_graphic_points(value)};
    if (key == "delay") return parse_delay(value);
    if (key == "channel") return parse_choice(value, place);
    if (key == "convolution") return parse_convolution(value, line, place);
    if (key == "preamp") return parse_preamp(value);
    if (key == "copy") {
      Copy copy = parse_copy(value);
      for (const Copy::Sum& sum : copy.sums) {
        for (const Copy::Term& term : sum.terms) outline_.require_known({{term.source}});
      }
      return copy;
    }
    const std::string command = quoted_excerpt(trimmed(line.substr(0, line.find(':'))));
    if (!reading_.skips_plugins) {
      throw PluginError(
          fmt::format("Twiddle cannot run {}, and skipping it would change the sound. To do without it, add "
                      "--skip-plugins.",
                      command));
    }
    result_.notes.push_back(fmt::format("{}: {} is skipped", place.name(), command));
    return Directive{kSkippedPlugin, std::string(line.substr(0, line.find(':')))};
  }

  std::optional<Step> parse_filter(std::string_view text, Place& place) {
    FilterLine line = parse_filter_line(text, reading_.shelves);
    for (const std::string& note : line.notes) result_.notes.push_back(place.name() + ": " + note);
    if (!line.band) return std::nullopt;
    if (line.is_ambiguous_shelf && line.band->enabled && result_.ambiguous_shelf.empty())
      result_.ambiguous_shelf = place.name();
    place.line.is_filter = true;
    place.line.is_ambiguous_shelf = line.is_ambiguous_shelf;
    return std::move(*line.band);
  }

  std::optional<Step> parse_choice(const std::string& value, Place& place) {
    const ChannelChoice named = parse_channels(value);
    outline_.require_known(named);
    if (outline_.is_conditional()) return choice_step(named);
    outline_.choose(named);
    place.line.kind = Kind::kChannel;
    place.line.channels = named;
    return std::nullopt;
  }

  static Directive choice_step(const ChannelChoice& named) {
    return {kChannel,
            named.names.empty() ? "all" : fmt::format("{}", fmt::join(named.names, " ")),
            {.is_inherited = true}};
  }

  void add(std::optional<Step> step, Place& place) {
    if (!step) return;
    channels_of(*step) = place.line.channels;
    if (auto* directive = std::get_if<Directive>(&*step)) {
      if (directive->channels.is_inherited) directive->channels.names.clear();
      directive->place = place.name();
    }
    counter_.count(*step);
    outline_.pass(*step);
    steps().push_back(std::move(*step));
    place.line.kind = Kind::kStep;
  }

  ReferencedFile find_file(std::string_view line, const Place& place) const {
    return find_referenced_file(written_argument(line), place.path.parent_path(), reading_.has_folder);
  }

  ReferencedFile referenced_file(std::string_view line, Place& place) {
    if (!reading_.opens_files) throw LineError("other files cannot be used here");
    ReferencedFile file = find_file(line, place);
    if (file.name.empty()) throw LineError("the name of a file must follow the colon");
    kFileCount.require(result_.files.size());
    result_.files.push_back(file.path);
    place.line.file = whole_path(file.path);
    place.line.after_file = written_argument(line).substr(file.name.size());
    if (file.is_stand_in) {
      result_.notes.push_back(fmt::format("{}: {} is not there, so {} beside the preset is used",
                                          place.name(), quoted_excerpt(file.name),
                                          file.path.filename().string()));
    }
    return file;
  }

  static void require_found(const ReferencedFile& file) {
    if (file.exists) return;
    throw LineError(fmt::format("cannot find {}. Put it beside the preset, or correct the path.",
                                quoted_excerpt(file.name)));
  }

  Step parse_convolution(const std::string& value, std::string_view line, Place& place) {
    for (const auto& room : kRoomSizes) {
      if (value == room.key) return MadeRoom{room.value};
    }
    const ReferencedFile file = referenced_file(line, place);
    for (const Convolution& held : held_) {
      if (held.response->source == place.line.file) return held;
    }
    try {
      require_found(file);
      return held_.emplace_back(Convolution{read_impulse_response(file.path)});
    } catch (const LineError&) {
      if (!reading_.allows_missing_responses || outline_.is_conditional()) throw;
      return Convolution{std::make_shared<const ImpulseResponse>(ImpulseResponse{.source = place.line.file})};
    }
  }

  std::string open_included(std::string_view line, Place& place) {
    const ReferencedFile file = referenced_file(line, place);
    if (std::ranges::any_of(open_files_,
                            [&](const fs::path& open) { return is_same_file(open, file.path); })) {
      throw LineError(file.path.filename().string() + " would include itself without end. Remove this line.");
    }
    kIncludeDepth.require(open_files_.size());
    require_found(file);
    try {
      return read_small_file(file.path);
    } catch (const std::runtime_error& error) {
      throw LineError(error.what());
    }
  }

  /// The steps of an included file stand among the others, so what its end undoes becomes steps too.
  void include(std::string bytes, Place& place) {
    kTotalMebibytes.require((bytes_read_ + bytes.size()) >> 20);
    PresetLine& line = place.line;
    line.kind = Kind::kInclude;
    line.included_bytes = std::move(bytes);
    const size_t first = steps().size();
    outline_.enter_file();
    line.included_lines = read_file(line.included_bytes, fs::path(result_.files.back()));
    outline_.leave_file();

    const std::span<const Step> inside = std::span(steps()).subspan(first);
    const bool is_marked = line.channels.is_inherited && std::ranges::any_of(inside, [](const Step& step) {
                             return std::holds_alternative<Directive>(step);
                           });
    std::vector<Step> ends = section_ends(inside);
    // The marks are exact, but Equalizer APO needs the line.
    if (is_marked && std::ranges::any_of(inside, unsettles_choice))
      ends.emplace_back(choice_step(line.channels));
    if (is_marked) {
      ends.emplace_back(Directive{kPartEnds, "", {.is_inherited = true}});
      steps().insert(steps().begin() + first, Directive{kPartBegins, "", {.is_inherited = true}});
      line.included_lines.insert(line.included_lines.begin(), {.kind = Kind::kStep, .is_implied = true});
    }
    for (const Step& end : ends) {
      counter_.count(end);
      steps().push_back(end);
      line.included_lines.push_back({.kind = Kind::kStep, .index = SIZE_MAX, .is_implied = true});
    }
  }

  const PresetReading& reading_;
  std::vector<Convolution> held_;
  PresetOutline outline_;
  StepCounter counter_;
  LoadedPreset result_;
  std::vector<fs::path> open_files_;
  size_t bytes_read_ = 0;
  bool looks_like_preset_ = false;
  bool has_refused_plugin_ = false;
};

}  // namespace

PresetReading PresetReading::as_for(const Preset& preset) const {
  PresetReading reading = *this;
  for (const Directive& directive : preset.all<Directive>()) {
    if (directive.kind == Directive::Kind::kSkippedPlugin) reading.skips_plugins = true;
    if (directive.kind == Directive::Kind::kDeviceName) reading.device_name = directive.text;
  }
  return reading;
}

LoadedPreset read_preset(const fs::path& path, const PresetReading& reading) {
  std::string bytes;
  try {
    if (is_response_file(path)) {
      return {.preset = {.steps = response_steps(read_impulse_response(path))},
              .name = path.stem(),
              .files = {path},
              .is_composed = true,
              .reading = reading};
    }
    bytes = read_small_file(path);
  } catch (const std::runtime_error& error) {
    throw PresetError(error.what(), {path});
  }
  return parse_preset(bytes, path, reading);
}

LoadedPreset parse_preset(std::string_view bytes, const fs::path& path, const PresetReading& reading,
                          std::span<const Convolution> held) {
  return PresetParser(reading, held).parse(bytes, path);
}

}  // namespace twiddle
