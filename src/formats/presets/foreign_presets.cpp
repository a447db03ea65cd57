#include "formats/presets/foreign_presets.h"

#include <algorithm>
#include <vector>

#include "base/text.h"

namespace twiddle {
namespace {

/// A file is known by a sign from each list. A line end in a sign holds it to the start or end of a line.
struct ForeignFormat {
  std::vector<std::vector<std::string_view>> signs;
  const char* advice;
};

const std::vector<ForeignFormat>& foreign_formats() {
  static const std::vector<ForeignFormat> formats{
      {{{"\n[frequencies", "\n[gains", "\n[qualities", "\n[speakers]"}},
       "is a preset of Peace. Make it the active one there, and open the peace.txt that Peace then writes "
       "into "
       "Equalizer APO's config folder."},
      {{{"\n{"}, {"\"plugins_order\"", "\"equalizer#", "\"blocklist\""}},
       "is a preset of EasyEffects. There, the Equalizer's Export APO Preset writes a file that Twiddle "
       "reads. "
       "An impulse response from its Convolver opens as it is."},
      {{{"\nfilters:\n", "\npipeline:\n", "\ndevices:\n"},
        {"\ntype: biquad", "\ntype: conv", "\ntype: gain", "type: filter\n", "\nplayback:", "\nsamplerate:"}},
       "is a configuration of CamillaDSP. Export the filters again from REW or AutoEq for Equalizer APO, or "
       "write each Biquad as a line such as \"Filter: ON PK Fc 100 Hz Gain -3 dB Q 1\". The WAV file of a "
       "Conv "
       "filter opens as it is."},
      {{{"libpipewire-module-filter-chain"}, {"filter.graph"}},
       "is a filter chain of PipeWire. Write each bq_peaking node as a line such as \"Filter: ON PK Fc 100 "
       "Hz "
       "Gain -3 dB Q 1\", or open the file that its param_eq or convolver names."},
      {{{"\nfiltercurve:", "\ngraphiceq:f0="}, {"v0=\""}},
       "is a filter curve of Audacity. Write its f and v values as one line: \"GraphicEQ: 20 -1.5; 25 -2\"."},
      {{{"\nbiquad1,\n"}, {"\nb0="}},
       "holds biquads for a miniDSP, which are right at one sample rate only. In REW, choose the Generic "
       "equaliser and export the filter settings as text."},
  };
  return formats;
}

}  // namespace

std::optional<std::string> foreign_preset_advice(std::span<const std::string> lines) {
  std::string text = "\n";
  for (const std::string& line : lines) {
    if (!trimmed(line).starts_with('#')) (text += simplified(line)) += '\n';
  }
  const auto has_one_of = [&](const std::vector<std::string_view>& signs) {
    return std::ranges::any_of(signs,
                               [&](std::string_view sign) { return text.find(sign) != std::string::npos; });
  };
  for (const ForeignFormat& format : foreign_formats()) {
    if (std::ranges::all_of(format.signs, has_one_of)) return format.advice;
  }
  return std::nullopt;
}

}  // namespace twiddle
