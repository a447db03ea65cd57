#include "formats/presets/preset_outline.h"

#include <fmt/core.h>

#include "base/text.h"
#include "formats/presets/preset_limits.h"
#include "formats/presets/preset_words.h"

namespace twiddle {

bool PresetOutline::is_conditional() const {
  const Scope& scope = scopes_.back();
  return scope.is_inherited || !scope.ifs.empty() || scope.is_for_one_device || scope.is_for_capture;
}

ChannelChoice PresetOutline::choice() const {
  if (!is_conditional() && !in_force_.choice.is_inherited) return in_force_.choice;
  return {.names = in_force_.choice.names, .is_inherited = true};
}

void PresetOutline::require_known(const ChannelChoice& named) const {
  if (knows_every_name_) return;
  for (const std::string& name : named.names) require_known_channel(name, in_force_);
}

void PresetOutline::choose(const ChannelChoice& named) {
  in_force_.choose(named);
}

bool PresetOutline::has_open_section(Directive::Kind kind) const {
  return kind == Directive::Kind::kDevice ? scopes_.back().is_for_one_device : scopes_.back().is_for_capture;
}

void PresetOutline::pass(const Step& step) {
  if (const auto* copy = std::get_if<Copy>(&step)) {
    in_force_.note(*copy);
    kVirtualChannelCount.require(in_force_.made.size());
  }
  if (const auto* directive = std::get_if<Directive>(&step)) pass_directive(*directive);
  if (unsettles_choice(step)) in_force_.choice.is_inherited = true;
}

void PresetOutline::pass_directive(const Directive& directive) {
  using enum Directive::Kind;
  Scope& scope = scopes_.back();
  switch (directive.kind) {
    case kIf:
      PresetCount{"If lines inside one another", 32}.require(scope.ifs.size() + 1);
      scope.ifs.push_back({directive.place, in_force_});
      break;
    case kElseIf:
    case kElse: {
      Branching& branching = innermost_if(name_of(directive.kind, kDirectiveWords).label);
      if (branching.has_else)
        throw LineError("this branch follows the Else of its If, and would never count");
      branching.has_else = directive.kind == kElse;
      if (in_force_.choice.is_inherited) in_force_.choice.names = branching.before.choice.names;
      break;
    }
    case kEndIf:
      innermost_if("EndIf");
      scope.ifs.pop_back();
      break;
    // An end in a branch may not be reached.
    case kDevice:
      scope.is_for_one_device = directive.text != "all" || (scope.is_for_one_device && !scope.ifs.empty());
      break;
    case kStage:
      scope.is_for_capture = directive.text == "capture" || (scope.is_for_capture && !scope.ifs.empty());
      break;
    case kNextPreset:
      if (scopes_.size() > 1 || is_conditional())
        throw LineError("the next preset cannot begin within another");
      in_force_ = {};
      break;
    case kChannel: in_force_.choice = parse_channels(simplified(directive.text)); break;
    case kDeferred: knows_every_name_ = true; break;
    case kPartBegins:
      kIncludeDepth.require(scopes_.size() - 1);
      enter_file();
      scopes_.back().is_marked = true;
      break;
    case kPartEnds:
      if (!unended_if().empty()) throw LineError("an If above has no EndIf");
      leave_file();
      break;
    default: break;
  }
}

PresetOutline::Branching& PresetOutline::innermost_if(const char* word) {
  if (scopes_.back().ifs.empty()) throw LineError(fmt::format("this {} has no If before it", word));
  return scopes_.back().ifs.back();
}

void PresetOutline::enter_file() {
  scopes_.push_back({.before = in_force_, .is_inherited = choice().is_inherited});
}

void PresetOutline::leave_file() {
  // Within a condition, a step after the file takes no choice for granted that the file might have changed.
  const bool stays_unsettled = scopes_.back().is_inherited && in_force_.choice.is_inherited;
  in_force_.restore(scopes_.back().before);
  in_force_.choice.is_inherited = in_force_.choice.is_inherited || stays_unsettled;
  scopes_.pop_back();
}

std::string PresetOutline::unended_if() const {
  return scopes_.back().ifs.empty() ? "" : scopes_.back().ifs.front().place;
}

}  // namespace twiddle
