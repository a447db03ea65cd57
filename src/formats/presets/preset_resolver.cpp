#include "formats/presets/preset_resolver.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "base/deadline.h"
#include "formats/presets/expressions.h"
#include "formats/presets/preset_words.h"

namespace twiddle {
namespace {

constexpr double kLongestResolveSeconds = 5;

bool matches_device(const std::string& patterns, const std::string& device_name) {
  const std::string name = simplified(device_name);
  const std::string plain = simplified(patterns);
  return std::ranges::any_of(split(plain, ";"), [&](std::string_view pattern) {
    const std::vector<std::string_view> words = split(pattern, " ");
    const auto is_in_name = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    return trimmed(pattern) == "all" || (!words.empty() && std::ranges::all_of(words, is_in_name));
  });
}

class Resolver {
public:
  Resolver(StreamFormat format, std::string device_name, std::span<const Convolution> held,
           PresetReading reading)
      : format_(format), device_name_(std::move(device_name)), held_(held), reading_(std::move(reading)) {}

  ResolvedPreset resolve(std::span<const Step> steps) {
    choose_lone_section(steps);
    for (const Step& step : steps) {
      const bool counted = counts();
      run(step);
      result_.is_step_idle.push_back(!counted && !counts());
    }
    return std::move(result_);
  }

private:
  using enum Directive::Kind;

  enum class Branch { kTaken, kAwaited, kOver };

  struct Scope {
    bool is_reached = true;
    ChoiceInForce before;
    std::vector<Branch> ifs;
    bool is_for_this_device = true;
    bool is_for_playback = true;

    bool is_in_taken_branch() const { return is_reached && (ifs.empty() || ifs.back() == Branch::kTaken); }
  };

  bool counts() const {
    const Scope& scope = scopes_.back();
    return scope.is_in_taken_branch() && scope.is_for_this_device && scope.is_for_playback;
  }

  /// Names from Windows seldom match an output here.
  void choose_lone_section(std::span<const Step> steps) {
    std::vector<std::string> sections;
    for (const Step& step : steps) {
      if (!is_directive(step, kDevice)) continue;
      const auto& directive = std::get<Directive>(step);
      if (matches_device(directive.text, "")) continue;
      if (matches_device(directive.text, device_name_)) return;
      const std::string name = quoted_excerpt(directive.text);
      if (std::ranges::none_of(sections,
                               [&](const auto& one) { return simplified(one) == simplified(name); }))
        sections.push_back(name);
    }
    const std::string mismatch = device_name_.empty()
                                     ? "no output is named"
                                     : fmt::format("the output is {}", quoted_excerpt(device_name_));
    if (sections.size() > 1) {
      throw std::runtime_error(
          fmt::format("the preset has sections for the devices {}, but {}. Choose one with --device, or put "
                      "a word of the "
                      "output's name in its Device line.",
                      fmt::join(sections, ", "), mismatch));
    }
    takes_any_section_ = sections.size() == 1;
    if (takes_any_section_) {
      result_.notes.push_back(fmt::format(
          "the section for the device {} is the only one, so it counts, though {}", sections[0], mismatch));
    }
  }

  void run(const Step& step) {
    const bool is_counted = counts();
    if (is_counted && !channels_of(step).is_inherited) in_force_.choice = channels_of(step);
    const auto* directive = std::get_if<Directive>(&step);
    try {
      if (directive != nullptr) {
        run_directive(*directive, is_counted);
      } else if (const auto* copy = std::get_if<Copy>(&step); !is_counted) {
        if (copy != nullptr) named_.note(*copy);
      } else {
        if (copy != nullptr) pass_copy(*copy);
        counter_.count(step);
        channels_of(result_.preset.steps.emplace_back(step)) = in_force_.choice;
      }
      if (deadline_.has_passed())
        throw LineError(
            fmt::format("the preset takes more than {:g} s to work out, the limit", kLongestResolveSeconds));
    } catch (const LineError& error) {
      if (directive == nullptr) throw;
      throw std::runtime_error(fmt::format("{}: {}", directive->place, error.what()));
    }
  }

  void pass_copy(const Copy& copy) {
    for (const Copy::Sum& sum : copy.sums) {
      for (const Copy::Term& term : sum.terms) require_known_channel(term.source, named_);
    }
    named_.note(copy);
    in_force_.note(copy);
    kVirtualChannelCount.require(named_.made.size());
  }

  void choose(const ChannelChoice& channels) {
    for (const std::string& name : channels.names) require_known_channel(name, named_);
    in_force_.choose(channels);
  }

  void run_directive(const Directive& directive, bool is_counted) {
    Scope& scope = scopes_.back();
    const auto branch_for = [&] {
      return expressions().holds(directive.text) ? Branch::kTaken : Branch::kAwaited;
    };
    switch (directive.kind) {
      case kIf: scope.ifs.push_back(is_counted ? branch_for() : Branch::kOver); break;
      case kElseIf:
        scope.ifs.back() = scope.ifs.back() == Branch::kAwaited ? branch_for() : Branch::kOver;
        break;
      case kElse:
        scope.ifs.back() = scope.ifs.back() == Branch::kAwaited ? Branch::kTaken : Branch::kOver;
        break;
      case kEndIf: scope.ifs.pop_back(); break;
      case kDevice:
        if (scope.is_in_taken_branch())
          scope.is_for_this_device = takes_any_section_ || matches_device(directive.text, device_name_);
        break;
      case kStage:
        if (scope.is_in_taken_branch()) scope.is_for_playback = directive.text != "capture";
        break;
      case kPartBegins: scopes_.push_back({is_counted, in_force_}); break;
      case kPartEnds:
        in_force_.restore(scope.before);
        scopes_.pop_back();
        break;
      case kEval:
        if (is_counted) expressions().run(directive.text);
        break;
      case kChannel:
        if (is_counted) choose(parse_channels(simplified(directive.text)));
        break;
      case kDeferred:
        if (is_counted) run_deferred(directive);
        break;
      default: break;
    }
  }

  void run_deferred(const Directive& directive) {
    std::string line = directive.text;
    std::filesystem::path folder = "/";
    const std::string key = split_statement(line).key;
    if (const std::string_view name = written_argument(line); name.starts_with('/')) {
      // What an expression gives may be a whole path, or one from Windows that is looked for in this folder.
      const size_t slash = name.substr(0, name.find_first_of("`#")).rfind('/');
      folder = name.substr(0, slash + 1);
      line = fmt::format("{}: {}", key, name.substr(slash + 1));
    }
    line = holds_expression(line) ? expressions().filled_in(line) : line;
    if (holds_expression(line) || line.find_first_of("\r\n") != std::string::npos)
      throw LineError("an expression cannot give backticks or a line break");
    if (key == "channel") return choose(parse_channels(split_statement(line).value));
    kIncludeDepth.require(++deferred_depth_);
    for (const Step& step : read_line(line, folder / "this line").preset.steps) run(step);
    --deferred_depth_;
  }

  LoadedPreset read_line(const std::string& line, const std::filesystem::path& path) {
    const std::string own_place = fmt::format("{}:1: ", path.string());
    const auto without_place = [&](const std::string& text) {
      return text.starts_with(own_place) ? text.substr(own_place.size()) : text;
    };
    try {
      LoadedPreset loaded = parse_preset(line, path, reading_, held_);
      for (const std::string& note : loaded.notes) {
        if (!note.starts_with(path.string()) || note.starts_with(own_place))
          result_.notes.push_back(without_place(note));
      }
      return loaded;
    } catch (const PresetError& error) {
      throw LineError(without_place(error.what()));
    }
  }

  Expressions& expressions() {
    return expressions_ ? *expressions_ : expressions_.emplace(format_, device_name_);
  }

  StreamFormat format_;
  std::string device_name_;
  std::span<const Convolution> held_;
  PresetReading reading_;
  Deadline deadline_{kLongestResolveSeconds};
  size_t deferred_depth_ = 0;
  bool takes_any_section_ = false;
  std::optional<Expressions> expressions_;
  std::vector<Scope> scopes_{1};
  ChoiceInForce in_force_;
  ChoiceInForce named_;  ///< Also knows what the Copy lines that do not count would have made.
  StepCounter counter_;
  ResolvedPreset result_;
};

}  // namespace

ResolvedPreset resolve_preset(const Preset& preset, StreamFormat format, const std::string& device_name,
                              std::span<const Convolution> held, bool opens_files) {
  PresetReading reading =
      PresetReading{.opens_files = opens_files, .follows_other_lines = true}.as_for(preset);
  const std::string chosen_name = std::exchange(reading.device_name, {});
  ResolvedPreset row;
  for (std::span<const Step> rest = preset.steps;;) {
    const size_t count =
        std::ranges::find_if(
            rest, [](const Step& step) { return is_directive(step, Directive::Kind::kNextPreset); }) -
        rest.begin();
    const ResolvedPreset one =
        Resolver(format, chosen_name.empty() ? device_name : chosen_name, held, reading)
            .resolve(rest.first(count));
    row.preset.steps.insert(row.preset.steps.end(), one.preset.steps.begin(), one.preset.steps.end());
    row.is_step_idle.insert(row.is_step_idle.end(), one.is_step_idle.begin(), one.is_step_idle.end());
    row.notes.insert(row.notes.end(), one.notes.begin(), one.notes.end());
    if (count == rest.size()) return row;
    row.preset.steps.emplace_back(Copy{});
    row.is_step_idle.push_back(false);
    rest = rest.subspan(count + 1);
  }
}

EqDesign StreamDesigner::design(EqSettings settings, const std::string& device_name) {
  ResolvedPreset resolved = resolve_preset(settings.preset, layout_, device_name, held_);
  held_ = resolved.preset.all<Convolution>();
  settings.preset = std::move(resolved.preset);
  EqDesign design = designer_.design(settings);
  design.report.warnings.insert(design.report.warnings.begin(), resolved.notes.begin(), resolved.notes.end());
  design.report.is_step_idle = std::move(resolved.is_step_idle);
  return design;
}

}  // namespace twiddle
