#include <fmt/core.h>
#include <gtest/gtest.h>
#include <iconv.h>

#include <map>
#include <random>

#include "base/text_encoding.h"
#include "eq/sections.h"
#include "formats/presets/preset_update.h"
#include "formats/presets/preset_writer.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

/// How a file stores its text. It encodes with iconv, apart from the code under test.
struct TextForm {
  const char* encoding;
  std::string mark;
  std::string line_end;

  std::string bytes_of(std::string text) const {
    std::string bytes(4 * text.size(), '\0');
    char* from = text.data();
    char* to = bytes.data();
    size_t from_left = text.size();
    size_t to_left = bytes.size();
    iconv_t converter = ::iconv_open(encoding, "UTF-8");
    EXPECT_EQ(::iconv(converter, &from, &from_left, &to, &to_left), 0);
    ::iconv_close(converter);
    return bytes.substr(0, bytes.size() - to_left);
  }
};

struct MadeLine {
  std::string text;
  std::optional<double> key;  ///< The frequency, gain or delay that tells its part from all others.
  std::string included;
};

/// Makes preset files in which no two parts are alike, and edits them.
class RandomPresets {
public:
  RandomPresets(unsigned seed, const Scratch& files) : random_(seed), files_(files) {}

  size_t below(size_t count) { return random_() % count; }

  TextForm form() {
    const std::vector<TextForm> forms{{"UTF-8"},    {"UTF-8", "\uFEFF"},    {"UTF-16LE", "\uFEFF"},
                                      {"UTF-16LE"}, {"UTF-16BE", "\uFEFF"}, {"WINDOWS-1252"}};
    TextForm chosen = forms[below(forms.size())];
    chosen.line_end = std::array{"\n", "\r\n", "\r", "\r\r\n"}[below(4)];
    return chosen;
  }

  /// Returns its own lines.
  std::vector<MadeLine> write_file(const std::string& name, const TextForm& form, int depth) {
    std::vector<MadeLine> own{{"Kopfhörer für 5 €"}, {"Device: all"}};
    for (size_t count = below(9); count > 0; --count) add_lines(own, depth);
    std::string text = form.mark;
    for (const MadeLine& line : own)
      text += line.text + (&line != &own.back() || below(2) == 0 ? form.line_end : "");
    files_.text(name, form.bytes_of(text));
    return own;
  }

  void edit(Preset& preset) {
    switch (below(7)) {
      case 0: preset.set_common_preamp_db(below(3) == 0 ? 0 : -0.1 * below(200)); break;
      case 1: edit_one(preset.steps, Delay{new_key(), true}); break;
      case 2: edit_one(preset.steps, GraphicCurve{{{new_key(), 1}}}); break;
      case 3: preset.add(Preamp{-1, {{"R"}}}); break;
      case 4:
        edit_one(preset.steps, Band{.type = FilterType::kLowCut, .frequency_hz = new_key(), .cut_order = 6});
        break;
      default: edit_one(preset.steps, Band{.frequency_hz = new_key(), .gain_db = 1});
    }
  }

  const std::vector<std::string>& comments() const { return comments_; }

  /// The keys of the parts in each included file, and in those that it includes.
  const std::map<std::string, std::vector<double>>& included_keys() const { return included_keys_; }

private:
  double new_key() { return ++key_; }

  std::string comment() { return "# " + comments_.emplace_back(fmt::format("é{}.", new_key())); }
  std::string maybe_comment() { return below(3) == 0 ? " " + comment() : ""; }

  void add_lines(std::vector<MadeLine>& lines, int depth) {
    const double key = new_key();
    const auto add_part = [&](const std::string& text) { lines.push_back({text + maybe_comment(), key}); };
    switch (below(12)) {
      case 0: lines.push_back({below(2) == 0 ? comment() : " "}); break;
      case 1: lines.push_back({std::array{"channel: l", "Channel: R, sub", "CHANNEL: ALL"}[below(3)]}); break;
      case 2: add_part(fmt::format("preamp: -0,{}db", key)); break;
      case 3: add_part(fmt::format("Delay: {} samples", key)); break;
      case 4: add_part(fmt::format("GraphicEQ: {} -1,5; 20000 2;", key)); break;
      case 5:
        lines.push_back(
            {fmt::format("Convolution: room{}.wav", 2 * depth + below(2)) + maybe_comment(), key});
        break;
      case 6:
        for (const double q : butterworth_qs(4 + 2 * below(3)))
          add_part(fmt::format("Filter: ON HP Fc {} Q {:.10f}", key, q));
        break;
      case 7:
        lines.push_back({"Number Enabled Control Type Frequency(Hz) Gain(dB) Q"});
        add_part(fmt::format("1 True Auto PK {}.00 -5.20 3.100", key));
        lines.push_back({"2 True Auto None"});
        break;
      case 8:
        if (depth < 2) add_include(lines, depth);
        break;
      default:
        add_part(fmt::format("Filter {}: {} Fc {} Hz Gain 2,5 dB Q 0,7", below(20),
                             below(2) == 0 ? "ON LS" : "off peq", key));
    }
  }

  void add_include(std::vector<MadeLine>& lines, int depth) {
    const std::string name = fmt::format("part{}.txt", new_key());
    const std::string path = "sub/" + name;
    std::vector<double> keys;
    for (const MadeLine& line : write_file(path, form(), depth + 1)) {
      if (line.key) keys.push_back(*line.key);
      if (!line.included.empty()) std::ranges::copy(included_keys_[line.included], std::back_inserter(keys));
    }
    included_keys_[path] = keys;
    lines.push_back(
        {(depth == 0 ? "Include: sub\\" : "Include: ") + name + maybe_comment(), std::nullopt, path});
  }

  void edit_one(std::vector<Step>& parts, const Step& fresh) {
    const size_t way = parts.empty() ? 0 : below(4);
    const auto at = parts.begin() + below(parts.size() + (way == 0 ? 1 : 0));
    if (way == 0) parts.insert(at, fresh);
    if (way == 1) parts.erase(at);
    if (way == 2) *at = fresh;
    if (way == 3) channels_of(*at) = {{"C"}};
  }

  std::mt19937 random_;
  const Scratch& files_;
  int key_ = 100;
  std::vector<std::string> comments_;
  std::map<std::string, std::vector<double>> included_keys_;
};

Preset without_common_preamp_or_comments(Preset preset) {
  preset.set_common_preamp_db(0);
  preset.comments.clear();
  return preset;
}

/// The key of a made line; a response has none.
double key_of(const Step& step) {
  if (const auto* band = std::get_if<Band>(&step)) return band->frequency_hz;
  if (const auto* delay = std::get_if<Delay>(&step)) return delay->amount;
  if (const auto* curve = std::get_if<GraphicCurve>(&step)) return curve->points[0].frequency_hz;
  if (const auto* preamp = std::get_if<Preamp>(&step)) return std::round(-1000 * preamp->gain_db);
  return 0;
}

/// Whether the steps with these keys, and those between them, no longer stand together as they did.
bool is_disturbed(const std::vector<double>& keys, const Preset& before, const Preset& after) {
  const std::vector<Step> old_steps = without_common_preamp_or_comments(before).steps;
  const std::vector<Step> new_steps = without_common_preamp_or_comments(after).steps;
  const auto is_meant = [&](const Step& step) { return std::ranges::count(keys, key_of(step)) > 0; };
  const auto first = std::ranges::find_if(old_steps, is_meant);
  const auto end = std::find_if(old_steps.rbegin(), old_steps.rend(), is_meant).base();
  return first < end && std::search(new_steps.begin(), new_steps.end(), first, end) == new_steps.end();
}

TEST(PresetSavingAtRandom, SoundsAsEditedAndKeepsWhatWasNot) {
  size_t copied_includes = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    const Scratch files;
    files.sound("room0.wav", {{1, 0.5}});
    RandomPresets random(seed, files);
    const TextForm form = random.form();
    const std::vector<MadeLine> lines = random.write_file("eq.txt", form, 0);
    // By their centre, shelves keep the frequency that is their key.
    const LoadedPreset original = read_preset(
        files.path("eq.txt"), {.shelves = ShelfReading::kCentre, .allows_missing_responses = true});
    ASSERT_EQ(update_preset_text(original, original.preset, files.path("eq.txt")).bytes, original.bytes);

    Preset edited = original.preset;
    for (size_t count = 1 + random.below(4); count > 0; --count) random.edit(edited);
    const std::string included =
        random.included_keys().empty() ? "copy.txt" : random.included_keys().begin()->first;
    const std::string name =
        std::array<std::string, 4>{"eq.txt", "eq.txt", "far/copy.txt", included}[random.below(4)];
    const UpdatedPreset updated = update_preset_text(original, edited, files.path(name));
    copied_includes += updated.notes.size();

    const ShelfReading shelves = name == "eq.txt" ? ShelfReading::kCentre : ShelfReading::kCorner;
    const LoadedPreset again =
        read_preset(files.text(name, updated.bytes), {.shelves = shelves, .allows_missing_responses = true});
    ASSERT_EQ(without_common_preamp_or_comments(again.preset), without_common_preamp_or_comments(edited))
        << preset_text(again.preset) << "is not\n"
        << preset_text(edited);
    ASSERT_NEAR(again.preset.common_preamp_db(), edited.common_preamp_db(), 1e-6);

    std::string all_text;
    for (const std::filesystem::path& file : again.files) {
      if (file.extension() != ".txt") continue;
      for (const std::string& line : decode_lines(read_bytes(file), "")) all_text += line;
    }
    for (const std::string& comment : random.comments())
      ASSERT_NE(all_text.find(comment), std::string::npos) << comment;
    if (name != "eq.txt") continue;

    const bool has_new_preamp = edited.common_preamp_db() != original.preset.common_preamp_db();
    const bool has_responses = !original.preset.all<Convolution>().empty();  // They cannot be told apart.
    size_t position = 0;
    for (const MadeLine& line : lines) {
      if ((line.key && is_disturbed({*line.key}, original.preset, edited)) ||
          (has_new_preamp && line.text.starts_with("preamp")) || line.text.starts_with("Convolution"))
        continue;
      if (!line.included.empty() &&
          (has_responses || is_disturbed(random.included_keys().at(line.included), original.preset, edited)))
        continue;
      const std::string bytes = form.bytes_of(line.text);
      position = updated.bytes.find(bytes, position);
      ASSERT_NE(position, std::string::npos) << line.text;
      position += bytes.size();
    }
    ASSERT_TRUE(updated.bytes.starts_with(form.bytes_of(form.mark + lines[0].text + form.line_end)));
  }
  EXPECT_GT(copied_includes, 20);
}

}  // namespace
}  // namespace twiddle::test
