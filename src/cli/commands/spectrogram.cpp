#include "analysis/spectrogram_overview.h"
#include "base/paths.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/sound_source.h"
#include "plot/spectrogram_picture.h"

namespace twiddle::cli {
namespace {

class SpectrogramCommand final : public Command {
  Manual manual() const override {
    return {"spectrogram",
            "Draw a file's spectrogram as a PNG picture",
            {"twiddle spectrogram song.flac -o song.png --size 1920x1080"}};
  }

  void declare(Flags& flags) override {
    flags.text({"FILE", "FILE", "An audio file, or - for standard input"}, source_.file).is_required = true;
    flags.text({"-o,--out", "OUT.png", "The picture to write"}, output_).is_required = true;
    flags.add({"--size", "WxH", "Its size in pixels (1600x800)"},
              [this](const std::string& typed) { take_size(typed); });
    flags.choice({"--mode", "NAME", "By default smooth, or plain for a long file"}, mode_, kSpectrogramModes);
    flags.choice({"--colours", "NAME", "The colour map"}, picture_.colours, kColourMaps);
    flags.number({"--range", "DB", "How far below the loudest point the colours reach (90)"},
                 picture_.range_db, 10, 180);
    source_.declare_channel(flags);
    flags.force(if_exists_);
  }

  void take_size(const std::string& typed) {
    const std::vector<std::string_view> sides = split(typed, "xX");
    const double width = sides.size() == 2 ? parse_number(sides[0]).value_or(0) : 0;
    const double height = sides.size() == 2 ? parse_number(sides[1]).value_or(0) : 0;
    if (width < 160 || width > 8192 || height < 100 || height > 8192)
      throw UsageError("needs a size from 160x100 to 8192x8192, not " + quoted_excerpt(typed));
    picture_.width = static_cast<int>(width);
    picture_.height = static_cast<int>(height);
  }

  void run() override {
    if (!has_extension(output_, {".png"}))
      throw UsageError("the picture is a PNG file, so its name must end in .png");
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    OutputFile file(output_, if_exists_);
    SpectrogramOverview overview(source->format(), {picture_.plot_width(), source->expected_frames(), mode_});
    for (std::span<const float> frames = source->next(); !frames.empty(); frames = source->next())
      overview.push(frames);
    picture_.title = std::filesystem::path(source->name()).filename();
    file.write(picture_.draw(overview.finish(), overview.seconds()).png_bytes());
    file.commit();
  }

  SourceOptions source_;
  std::filesystem::path output_;
  IfExists if_exists_ = IfExists::kRefuse;
  SpectrogramPicture picture_;
  std::optional<SpectrogramMode> mode_;
};

}  // namespace

std::unique_ptr<Command> spectrogram_command() {
  return std::make_unique<SpectrogramCommand>();
}

}  // namespace twiddle::cli
