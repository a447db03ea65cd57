#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "eq/preset.h"

// The words of single lines of a preset, but for filters. The parsers take simplified() text, and throw a
// LineError.
namespace twiddle {

/// A line as a keyword and what follows it, both simplified and without a trailing comment.
struct Statement {
  std::string key;
  std::string value;
  bool has_colon = false;
};

Statement split_statement(std::string_view line);

/// What follows the first colon, as it was written.
std::string_view written_argument(std::string_view line);

bool starts_with_switch(std::string_view value);

/// What follows "Filter 3:", if the line is a filter and no title such as "Filter Settings file".
std::optional<std::string_view> filter_text(const Statement& statement);

/// Whether it is meant as a step, and not as a title or a note. The colon may be forgotten.
bool is_step(const Statement& statement);

ChannelChoice parse_channels(std::string_view value);
GainPoints parse_graphic_points(std::string_view value);
Preamp parse_preamp(std::string_view value);
Delay parse_delay(std::string_view value);
Copy parse_copy(std::string_view value);

/// Whether the lines after `Stage:` with these words count: they do unless they are for capture alone.
bool is_playback_stage(std::string_view value);

/// Whether the choice of channels after the step is not known until it has run.
bool unsettles_choice(const Step& step);

/// The lines that stand for the directives that Equalizer APO has no words for. It takes them for comments.
constexpr std::array<Named<Directive::Kind>, 5> kDirectiveMarks{{
    {Directive::Kind::kNextPreset, "# Twiddle: the next preset begins", ""},
    {Directive::Kind::kPartBegins, "# Twiddle: an included file begins", ""},
    {Directive::Kind::kPartEnds, "# Twiddle: the included file ends", ""},
    {Directive::Kind::kSkippedPlugin, "# Twiddle: skips the plug-in", ""},
    {Directive::Kind::kDeviceName, "# Twiddle: takes the output's name to be", ""},
}};

/// The others, by their simplified keyword and as they are written.
constexpr std::array<Named<Directive::Kind>, 8> kDirectiveWords{{
    {Directive::Kind::kIf, "if", "If"},
    {Directive::Kind::kElseIf, "elseif", "ElseIf"},
    {Directive::Kind::kElse, "else", "Else"},
    {Directive::Kind::kEndIf, "endif", "EndIf"},
    {Directive::Kind::kEval, "eval", "Eval"},
    {Directive::Kind::kDevice, "device", "Device"},
    {Directive::Kind::kStage, "stage", "Stage"},
    {Directive::Kind::kChannel, "channel", "Channel"},
}};

}  // namespace twiddle
