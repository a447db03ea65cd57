#include "cli/commands.h"
#include "cli/file_options.h"
#include "cli/noise_options.h"
#include "cli/progress.h"
#include "engine/denoise_file.h"

namespace twiddle::cli {
namespace {

class DenoiseCommand final : public Command {
  Manual manual() const override {
    return {
        "denoise",
        "Reduce steady noise in a file",
        {"twiddle denoise talk.wav clean.wav", "twiddle denoise talk.wav clean.wav --noise 0:2 --reduce 12",
         "twiddle denoise Takes/ Clean/ --noise room.wav"}};
  }

  void declare(Flags& flags) override {
    declare_paths(flags);
    noise_.declare(flags, true);
    flags.toggle("--removed", "Write what is taken away, to hear whether it holds more than noise",
                 writes_removed_);
    files_.declare_output(flags);
  }

  /// Notes them on their way to the file options.
  void declare_paths(Flags& flags) {
    Flags paths;
    files_.declare_paths(paths);
    for (const Flag& path : paths.all()) {
      Flag& noted = flags.add({}, {}) = path;
      noted.take = [this, take = path.take](const std::string& typed) {
        paths_.emplace_back(typed);
        take(typed);
      };
    }
  }

  void run() override {
    files_.check();
    const std::filesystem::path& input = paths_.front();
    if (std::error_code error; noise_.file.empty() && (paths_.size() > 2 || is_directory(input, error)))
      throw UsageError(
          "many files need a recording of their noise: add --noise FILE, or take them one by one.");
    keep_original(input);
    keep_original(noise_.file);
    noise_.is_on = true;
    DenoiseSettings settings = noise_.load(input);
    settings.plays_removed = writes_removed_;
    files_.run(denoise_treatment(
        input, settings, [&](std::optional<double> share) { report_progress(input.string(), share); }));
  }

  /// What is taken away cannot be put back.
  void keep_original(const std::filesystem::path& original) const {
    if (std::error_code error; original != "-" && equivalent(original, paths_.back(), error))
      throw std::runtime_error(
          fmt::format("{} is the original. Give the output another name.", original.string()));
  }

  FileOptions files_;
  std::vector<std::filesystem::path> paths_;
  NoiseOptions noise_;
  bool writes_removed_ = false;
};

}  // namespace

std::unique_ptr<Command> denoise_command() {
  return std::make_unique<DenoiseCommand>();
}

}  // namespace twiddle::cli
