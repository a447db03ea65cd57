#include "formats/presets/preset_update.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/stored_lines.h"
#include "base/text_encoding.h"
#include "formats/presets/preset_changes.h"
#include "formats/presets/preset_words.h"
#include "formats/presets/referenced_files.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

/// Also for files that do not exist yet.
bool is_same_place(const fs::path& one, const fs::path& other) {
  return whole_path(one) == whole_path(other) || is_same_file(whole_path(one), whole_path(other));
}

std::string_view indent_of(std::string_view line) {
  return line.substr(0, trimmed(line).data() - line.data());
}

/// With the spaces before it.
std::string_view trailing_comment(const PresetLine& line, std::string_view text) {
  if (!line.file.empty() || line.is_anchored) return line.after_file;
  const size_t mark = text.find('#');
  if (mark == std::string_view::npos) return {};
  return text.substr(indent_of(text).size() + trimmed(text.substr(0, mark)).size());
}

bool starts_as_filter(std::string_view line) {
  return simplified(line).starts_with("filter");
}

/// The 3 of "Filter 3:", or of a table's third row.
std::optional<unsigned> filter_number(std::string_view line) {
  const std::string plain = simplified(line);
  const std::string_view rest = trimmed(std::string_view(plain).substr(starts_as_filter(line) ? 6 : 0));
  unsigned number = 0;
  if (std::from_chars(rest.data(), rest.data() + rest.size(), number).ec != std::errc{}) return std::nullopt;
  return number;
}

std::string filter_label(std::optional<unsigned> number) {
  return number ? fmt::format("Filter {}: ", *number) : "Filter: ";
}

/// `text` with new words for its part, between its label and its comment.
std::string reworded(const PresetLine& line, std::string_view text, std::string_view words) {
  std::string start(indent_of(text));
  if (line.is_filter) {
    const size_t colon = text.substr(0, text.find('#')).find(':');
    start = starts_as_filter(text) && colon != std::string_view::npos
                ? fmt::format("{} ", text.substr(0, colon + 1))
                : start + filter_label(filter_number(text));
  }
  return fmt::format("{}{}{}", start, words, trailing_comment(line, text));
}

class PresetUpdate {
public:
  PresetUpdate(const LoadedPreset& original, const Preset& edited, const fs::path& destination)
      : original_(original),
        destination_(destination),
        folder_(whole_path(destination.parent_path())),
        stored_(original.bytes) {
    const bool has_file = !original.files.empty();
    const bool is_own_file = has_file && is_same_place(original.files.front(), destination);
    stays_in_folder_ = has_file && is_same_place(original.files.front().parent_path(), folder_);
    changes_ = changes_between(original, edited, folder_,
                               original.reading.shelves == ShelfReading::kCentre && !is_own_file);
    if (!has_file) add_new_comments(edited);
    write_file(original.bytes, original.lines, true);
    add_parts(changes_.added_at_end);
    // Titles alone, or nothing at all, would be no preset.
    if (!original.lines.empty() && !has_setting_) add_text("Preamp: 0 dB");
  }

  UpdatedPreset result() const { return {stored_.joined(output_), notes_}; }

private:
  using Kind = PresetLine::Kind;

  void add_new_comments(const Preset& edited) {
    for (const std::string& comment : edited.comments) {
      if (std::ranges::count(original_.preset.comments, comment) > 0) continue;
      for (const std::string& line : comment_lines(comment)) add_text(line);
    }
  }

  void write_file(std::string_view bytes, const std::vector<PresetLine>& lines, bool is_own) {
    const std::vector<std::string> texts = decode_lines(bytes, original_.name);
    note_filter_numbers(lines, texts);
    auto line = lines.begin();
    const size_t count = is_own ? stored_.lines().size() : texts.size();
    for (size_t i = 0; i <= count; ++i) {
      for (; line != lines.end() && line->is_implied && (line->index == i || i == count); ++line)
        write_implied(*line, is_own);
      if (i == count) break;
      const StoredLine* stored = is_own ? &stored_.lines()[i] : nullptr;
      if (line != lines.end() && line->index == i) {
        const PresetLine& own = *line++;
        if (is_idle_choice(own, line != lines.end() ? &*line : nullptr))
          changes_.by_line[&own].is_deleted = true;
        write_line(own, texts[i], stored);
      } else {
        write_remark(texts[i], stored);
      }
    }
  }

  /// What an included file implies must be spelled out once its lines are copied in.
  void write_implied(const PresetLine& line, bool is_own) {
    const LineChange change = change_of(line);
    add_parts(change.added_before);
    if (!is_own) add_parts({changes_.as_read.at(&line)});
    add_parts(change.added_after);
  }

  LineChange change_of(const PresetLine& line) const {
    return changes_.by_line.contains(&line) ? changes_.by_line.at(&line) : LineChange{};
  }

  void note_filter_numbers(const std::vector<PresetLine>& lines, const std::vector<std::string>& texts) {
    for (const PresetLine& line : lines) {
      if (!line.is_filter && line.kind != Kind::kNoEffect) continue;
      const std::optional<unsigned> number = filter_number(texts[line.index]);
      highest_filter_number_ = std::max(highest_filter_number_, number.value_or(0));
      has_unnumbered_filter_ = has_unnumbered_filter_ || (line.is_filter && !number);
    }
  }

  /// `stored` is null for a line of an included file. Its titles and headers could mean something else
  /// under this file's table, so they become comments.
  void write_remark(const std::string& text, const StoredLine* stored) {
    if (stored != nullptr) {
      output_.push_back(*stored);
    } else {
      add_text(trimmed(text).empty() || trimmed(text).starts_with('#') ? text : "# " + text);
    }
  }

  void write_line(const PresetLine& line, const std::string& text, const StoredLine* stored) {
    const LineChange change = change_of(line);
    add_parts(change.added_before);
    if (line.kind == Kind::kNoEffect) {
      write_remark(text, stored);
      has_setting_ = has_setting_ || stored != nullptr;
    } else if (change.is_deleted) {
      keep_only_comment(line, text);
    } else if (holds_destination(line) || holds_change(line)) {
      expand(line, text);
    } else {
      if (line.kind == Kind::kChannel) {
        choice_.in_force().choose(line.channels);
      } else {  // A return to the file's own choice comes before the comments that lead up to this line.
        choose(change.channels.value_or(line.channels), change.channels ? output_.size() : settings_end_);
      }
      const std::optional<std::string> words =
          change.text ? change.text : words_for_new_place(line, text, stored != nullptr);
      StoredLine written = stored != nullptr && !words
                               ? *stored
                               : stored_.line_of(words ? reworded(line, text, *words) : text);
      if (stored != nullptr) written.end = stored->end;
      add_setting(written);
      pass(line, change);
    }
    add_parts(change.added_after);
  }

  /// A Channel line that is left over from an effect, or from a band on the middle or the side.
  bool is_idle_choice(const PresetLine& line, const PresetLine* next) {
    if (line.kind != Kind::kChannel || has_deferred_line_) return false;
    const ChoiceInForce& in_force = choice_.in_force();
    if (!std::ranges::all_of(line.channels.names, [&](const auto& name) { return in_force.knows(name); }))
      return true;
    const LineChange change = next != nullptr ? change_of(*next) : LineChange{};
    if (!change.is_deleted && !change.channels) return false;
    return !std::ranges::all_of(line.channels.names, is_speaker_name) ||
           std::holds_alternative<Copy>(*changes_.as_read.at(next).step);
  }

  void pass(const PresetLine& line, const LineChange& change) {
    if (line.kind == Kind::kStep)
      pass(change.step != nullptr ? *change.step : *changes_.as_read.at(&line).step);
    if (line.kind != Kind::kInclude) return;
    const ChoiceInForce outside = choice_.in_force();
    for (const PresetLine& inside : line.included_lines) pass(inside, {});
    choice_.in_force().restore(outside);
  }

  void pass(const Step& step) {
    choice_.pass(step);
    has_deferred_line_ = has_deferred_line_ || is_directive(step, Directive::Kind::kDeferred);
  }

  /// For a line that is not edited, but would mean something else where it goes.
  std::optional<std::string> words_for_new_place(const PresetLine& line, std::string_view text,
                                                 bool is_own) const {
    const bool stays = is_own && stays_in_folder_;
    if ((line.is_filter && !is_own && !starts_as_filter(text)) || (line.is_anchored && !stays))
      return changes_.as_read.at(&line).text;
    if (line.file.empty() || stays) return std::nullopt;
    if (is_same_place(find_referenced_file(written_argument(text), folder_, false).path, line.file))
      return std::nullopt;
    return (line.kind == Kind::kInclude ? "Include: " : "Convolution: ") + file_reference(line.file, folder_);
  }

  bool holds_destination(const PresetLine& line) const {
    return line.kind == Kind::kInclude &&
           (is_same_place(line.file, destination_) ||
            std::ranges::any_of(line.included_lines,
                                [&](const PresetLine& one) { return holds_destination(one); }));
  }

  bool holds_change(const PresetLine& line) const {
    return std::ranges::any_of(line.included_lines, [&](const PresetLine& one) {
      return changes_.by_line.contains(&one) || holds_change(one);
    });
  }

  void keep_only_comment(const PresetLine& line, std::string_view text) {
    const std::string_view comment = trimmed(trailing_comment(line, text));
    if (!comment.empty()) add_text(fmt::format("{}{}", indent_of(text), comment));
  }

  void expand(const PresetLine& line, std::string_view text) {
    const std::string name = file_reference(line.file, folder_);
    const char* reason =
        holds_destination(line) ? "a file cannot include itself" : "some of them had to change";
    notes_.push_back(fmt::format("{} no longer includes {} but holds a copy of its lines, since {}",
                                 destination_.filename().string(), name, reason));
    add_text(fmt::format("# Copied from {}, which is no longer included:", name));
    keep_only_comment(line, text);
    write_file(line.included_bytes, line.included_lines, false);
  }

  void add_parts(const std::vector<PartLine>& parts) {
    for (const PartLine& part : parts) {
      choose(part.channels(), output_.size());
      add_setting(stored_.line_of(part.is_filter() ? new_filter_label() + part.text : part.text));
      pass(*part.step);
    }
  }

  std::string new_filter_label() {
    if (has_unnumbered_filter_ && highest_filter_number_ == 0) return filter_label(std::nullopt);
    return filter_label(++highest_filter_number_);
  }

  void choose(const ChannelChoice& channels, size_t position) {
    if (const std::optional<std::string> words = choice_.choose(channels))
      output_.insert(output_.begin() + position, stored_.line_of(*words));
  }

  void add_setting(const StoredLine& line) {
    output_.push_back(line);
    settings_end_ = output_.size();
    has_setting_ = true;
  }

  void add_text(std::string_view text) { output_.push_back(stored_.line_of(text)); }

  const LoadedPreset& original_;
  fs::path destination_;
  fs::path folder_;
  StoredLines stored_;
  bool stays_in_folder_ = false;
  PresetChanges changes_;

  std::vector<StoredLine> output_;
  std::vector<std::string> notes_;
  ChoiceWriter choice_;  ///< At the end of the output.
  bool has_deferred_line_ = false;
  size_t settings_end_ = 0;  ///< Only remarks follow in the output.
  bool has_setting_ = false;
  unsigned highest_filter_number_ = 0;
  bool has_unnumbered_filter_ = false;
};

void require_readable(std::string_view bytes, const Preset& edited, const fs::path& destination,
                      PresetReading reading) {
  if (bytes.size() > kMaxTextFileBytes) {
    throw std::runtime_error(
        fmt::format("it would be larger than {} MiB, the limit for a text file", kMaxTextFileBytes >> 20));
  }
  for (const Convolution& convolution : edited.all<Convolution>()) {
    if (is_same_place(convolution.response->source, destination))
      throw std::runtime_error("it would replace its own impulse response. Choose another name.");
  }
  reading.allows_missing_responses = true;
  parse_preset(bytes, destination, reading);
}

}  // namespace

UpdatedPreset update_preset_text(const LoadedPreset& original, const Preset& edited,
                                 const fs::path& destination) {
  try {
    if (edited != original.preset) require_within_limits(edited);
    UpdatedPreset updated = original.bytes.empty()
                                ? UpdatedPreset{preset_text(edited, whole_path(destination.parent_path()))}
                                : PresetUpdate(original, edited, destination).result();
    require_readable(updated.bytes, edited, destination, original.reading);
    return updated;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("cannot save {} so that it reads back: {}", destination.string(), error.what()));
  }
}

}  // namespace twiddle
