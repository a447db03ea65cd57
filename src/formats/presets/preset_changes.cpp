#include "formats/presets/preset_changes.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "base/text.h"

namespace twiddle {
namespace {

using LineKind = PresetLine::Kind;

/// A part as it was read, in the words that the writer would give it.
struct ReadPart {
  PartLine part;
  std::vector<const PresetLine*> route;  ///< The Include lines that lead to its line, and then that line.

  bool is_included() const { return route.size() > 1; }
};

void collect_routes(const std::vector<PresetLine>& lines, std::vector<const PresetLine*>& route,
                    std::vector<ReadPart>& found) {
  for (const PresetLine& line : lines) {
    route.push_back(&line);
    if (line.kind == LineKind::kStep) found.emplace_back().route = route;
    collect_routes(line.included_lines, route, found);
    route.pop_back();
  }
}

std::vector<ReadPart> read_parts(const std::vector<PresetLine>& lines, const std::vector<PartLine>& parts) {
  std::vector<ReadPart> found;
  std::vector<const PresetLine*> route;
  collect_routes(lines, route, found);
  if (found.size() != parts.size()) throw std::runtime_error("the preset is not as its text was read");
  for (size_t i = 0; i < parts.size(); ++i) found[i].part = parts[i];
  return found;
}

bool is_common_preamp_line(const PartLine& part) {
  return std::holds_alternative<Preamp>(*part.step) && part.channels().is_all();
}

/// It points to a step with the same choice, which is all that is asked of it.
PartLine common_preamp_line(double gain_db) {
  static const Step any_preamp = Preamp{};
  return {&any_preamp, part_lines({.steps = {Preamp{gain_db}}}, {}).front().text};
}

std::vector<std::string_view> first_words(const PartLine& part) {
  constexpr size_t kComparedBytes = 200;  // All of a filter, and enough of a curve to tell it by.
  return split(std::string_view(part.text).substr(0, kComparedBytes), " ");
}

/// For each read part, the edited one that it became, if any. The order of both is kept. Unchanged parts
/// count most, and the others pair up by the words that they share.
std::vector<std::optional<size_t>> match_in_order(const std::vector<ReadPart>& read,
                                                  const std::vector<PartLine>& edited) {
  constexpr int64_t kUnchangedWorth = int64_t{1} << 20;  // More than all shared words together.
  constexpr int64_t kUnchangedIncludedWorth = 2 * kUnchangedWorth;
  std::vector<std::vector<std::string_view>> edited_words(edited.size());
  std::ranges::transform(edited, edited_words.begin(), first_words);

  // best[r][e] is the most that the parts from r and from e on can be worth.
  std::vector best(read.size() + 1, std::vector<int64_t>(edited.size() + 1));
  std::vector pairs_up(read.size(), std::vector<bool>(edited.size()));
  for (size_t r = read.size(); r-- > 0;) {
    const std::vector<std::string_view> words = first_words(read[r].part);
    for (size_t e = edited.size(); e-- > 0;) {
      best[r][e] = std::max(best[r + 1][e], best[r][e + 1]);
      if (read[r].part.step->index() != edited[e].step->index()) continue;
      const bool has_same_channels = read[r].part.channels() == edited[e].channels();
      int64_t worth = has_same_channels ? 2 : 1;
      for (size_t i = 0; i < std::min(words.size(), edited_words[e].size()); ++i)
        worth += words[i] == edited_words[e][i] ? 1 : 0;
      if (has_same_channels && read[r].part.text == edited[e].text)
        worth = read[r].is_included() ? kUnchangedIncludedWorth : kUnchangedWorth;
      best[r][e] = std::max(worth + best[r + 1][e + 1], best[r][e]);
      pairs_up[r][e] = best[r][e] == worth + best[r + 1][e + 1];
    }
  }

  std::vector<std::optional<size_t>> matches(read.size());
  for (size_t r = 0, e = 0; r < read.size() && e < edited.size();) {
    if (pairs_up[r][e]) {
      matches[r++] = e++;
    } else {
      ++(best[r][e] == best[r + 1][e] ? r : e);
    }
  }
  return matches;
}

class ChangeFinder {
public:
  ChangeFinder(const std::vector<PresetLine>& lines, const std::vector<ReadPart>& read, bool respells_shelves)
      : lines_(lines), respells_shelves_(respells_shelves) {
    for (const ReadPart& one : read) changes_.as_read[one.route.back()] = one.part;
  }

  const PresetChanges& changes() const { return changes_; }

  void compare(const std::vector<ReadPart>& read, const std::vector<PartLine>& edited) {
    const std::vector<std::optional<size_t>> matches = match_in_order(read, edited);
    size_t placed = 0;
    for (size_t r = 0; r < read.size(); ++r) {
      if (!matches[r]) {
        changes_.by_line[read[r].route.back()].is_deleted = true;
        continue;
      }
      while (placed < *matches[r]) place_before(read, r, edited[placed++]);
      compare_line(read[r], edited[placed++]);
    }
    while (placed < edited.size()) place_before(read, read.size(), edited[placed++]);
  }

  /// Only their sum counts, so one line in the preset's own file takes up the whole change.
  void compare_common_preamps(const std::vector<ReadPart>& read, const Preset& original, double wanted_db) {
    constexpr double kStepsPerDb = 1e9;  // Finer differences are the rounding of sums.
    if (std::abs(wanted_db - original.common_preamp_db()) < 1 / kStepsPerDb) return;
    const PresetLine* own_line = nullptr;
    double others_db = 0;
    for (const ReadPart& one : read) {
      if (!is_common_preamp_line(one.part)) continue;
      if (own_line == nullptr && !one.is_included()) {
        own_line = one.route.back();
      } else {
        others_db += std::get<Preamp>(*one.part.step).gain_db;
      }
    }
    double rest_db =
        others_db == 0 ? wanted_db : std::round((wanted_db - others_db) * kStepsPerDb) / kStepsPerDb;
    do {
      const double gain_db = std::clamp(rest_db, kPreampRangeDb.least, kPreampRangeDb.most);
      rest_db -= gain_db;
      const PartLine part = common_preamp_line(gain_db);
      if (own_line != nullptr) {
        changes_.by_line[std::exchange(own_line, nullptr)].text = part.text;
      } else {
        place_at_top(part);
      }
    } while (rest_db != 0);
  }

private:
  void compare_line(const ReadPart& read, const PartLine& edited) {
    const PresetLine* line = read.route.back();
    if (read.part.text != edited.text || (respells_shelves_ && line->is_ambiguous_shelf)) {
      changes_.by_line[line].text = edited.text;
      changes_.by_line[line].step = edited.step;
    }
    if (read.part.channels() != edited.channels()) changes_.by_line[line].channels = edited.channels();
  }

  /// Between the read parts `next` - 1 and `next`, and outside as many included files as that allows.
  void place_before(const std::vector<ReadPart>& read, size_t next, const PartLine& part) {
    if (read.empty()) {
      (lines_.empty() ? changes_.added_at_end : changes_.by_line[&lines_.back()].added_after).push_back(part);
    } else if (next == 0) {
      changes_.by_line[read.front().route.front()].added_before.push_back(part);
    } else if (next == read.size()) {
      changes_.by_line[read.back().route.front()].added_after.push_back(part);
    } else {
      const auto parting = std::ranges::mismatch(read[next - 1].route, read[next].route);
      changes_.by_line[*parting.in1].added_after.push_back(part);
    }
  }

  void place_at_top(const PartLine& part) {
    if (lines_.empty()) {
      changes_.added_at_end.push_back(part);
    } else if (lines_.front().kind == LineKind::kStep &&
               is_common_preamp_line(changes_.as_read.at(&lines_.front()))) {
      changes_.by_line[&lines_.front()].added_after.push_back(part);
    } else {
      changes_.by_line[&lines_.front()].added_before.push_back(part);
    }
  }

  const std::vector<PresetLine>& lines_;
  bool respells_shelves_;
  PresetChanges changes_;
};

}  // namespace

PresetChanges changes_between(const LoadedPreset& original, const Preset& edited,
                              const std::filesystem::path& folder, bool respells_shelves) {
  std::vector<ReadPart> read = read_parts(original.lines, part_lines(original.preset, folder));
  std::vector<PartLine> wanted = part_lines(edited, folder);
  ChangeFinder finder(original.lines, read, respells_shelves);
  finder.compare_common_preamps(read, original.preset, edited.common_preamp_db());
  std::erase_if(read, [](const ReadPart& one) { return is_common_preamp_line(one.part); });
  std::erase_if(wanted, is_common_preamp_line);
  finder.compare(read, wanted);
  return finder.changes();
}

}  // namespace twiddle
