#pragma once

#include <string>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// Follows the conditions and the choice of channels while a preset is read, before any stream is known.
/// Its methods throw a LineError for a step that cannot stand where it does.
class PresetOutline {
public:
  /// Lines that follow others take their choice of channels, and may use virtual channels that those made.
  explicit PresetOutline(bool follows_other_lines) : knows_every_name_(follows_other_lines) {
    in_force_.choice.is_inherited = follows_other_lines;
  }

  /// Whether the next line may or may not count, or takes its channels from one that may not.
  bool is_conditional() const;

  /// What the next step acts on.
  ChannelChoice choice() const;

  /// A Channel line under no condition.
  void choose(const ChannelChoice& named);

  void require_known(const ChannelChoice& named) const;

  /// Whether a Device or Stage line that ends a section would change anything.
  bool has_open_section(Directive::Kind kind) const;

  void pass(const Step& step);

  /// An included file has conditions and a choice of its own.
  void enter_file();
  void leave_file();
  bool is_in_marked_part() const { return scopes_.back().is_marked; }

  /// Where the first If of this file stands that has not ended, or nothing.
  std::string unended_if() const;

private:
  struct Branching {
    std::string place;
    ChoiceInForce before;
    bool has_else = false;
  };

  struct Scope {
    ChoiceInForce before;
    bool is_inherited = false;
    bool is_marked = false;  ///< By the lines that stand for an included file's beginning and end.
    std::vector<Branching> ifs;
    bool is_for_one_device = false;
    bool is_for_capture = false;
  };

  void pass_directive(const Directive& directive);
  Branching& innermost_if(const char* word);

  ChoiceInForce in_force_;
  bool knows_every_name_;
  std::vector<Scope> scopes_{1};
};

}  // namespace twiddle
