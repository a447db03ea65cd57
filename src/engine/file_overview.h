#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "engine/file_sheet.h"

namespace twiddle {

/// A file's spectrogram and waveform at any scale, computed in the background in a fixed amount of memory.
/// Its methods are for one thread, and never wait for the file.
class FileOverview {
public:
  struct Look {
    double start_seconds = 0;
    std::optional<double> end_seconds;  ///< With none, the file's end.
    size_t columns = 0;                 ///< One for each pixel.
    std::optional<size_t> channel;
    SpectrogramMode mode = SpectrogramMode::kSmooth;  ///< Where a pixel is short enough to show it.
    bool operator==(const Look&) const = default;
  };

  /// `on_news` is called on another thread when there is more to draw.
  FileOverview(std::filesystem::path path, std::function<void()> on_news);
  FileOverview(const FileOverview&) = delete;
  FileOverview& operator=(const FileOverview&) = delete;
  ~FileOverview();

  /// What is to be sharp. The same look again costs nothing.
  void look_at(const Look& look);

  /// While paused, it keeps what it has and computes nothing.
  void set_paused(bool is_paused);

  /// By the header until the file is read, and 0 while it is unknown.
  double duration_seconds() const;

  /// Why it cannot be shown, or not whole; or nothing.
  std::string problem() const;

  /// The highest level that is drawn in that box, if any is.
  std::optional<double> highest_db(double start_seconds, double end_seconds, double low_hz,
                                   double high_hz) const;

  /// Whether the whole file is read, and the last look is as sharp as it will get.
  bool is_done() const;

  /// What there is to draw. Never null, and a new object whenever it has changed.
  std::shared_ptr<const FileSheets> sheets() const;

private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
};

}  // namespace twiddle
