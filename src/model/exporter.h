#pragma once

#include <optional>

#include "engine/selection_file.h"
#include "model/cleaning.h"
#include "model/prompts.h"

namespace twiddle {

/// Saves the file that plays as it sounds, or a selection of it. Its commands throw std::runtime_error.
class Exporter {
public:
  struct Parts {
    SoundControl& sound;
    EqEditor& editor;
    const Cleaning& cleaning;
    const Settings& settings;
    Prompts& prompts;
    Notices& notices;
  };

  explicit Exporter(const Parts& parts) : parts_(parts) {}

  /// Through the noise reduction and the curve, unless that is bypassed.
  void ask_to_export();

  /// Through neither.
  void ask_to_export_selection(const SelectionExport& what);
  void cancel() { job_.reset(); }

  /// Nothing unless an export runs.
  std::optional<double> share_done() const;

  /// Reports an export that has ended.
  void update();

private:
  using Work = std::function<FileResult(const FileJob&, const OnProgress&)>;

  void ask(const std::string& title, const std::string& remark, const Work& work);
  void open(const std::filesystem::path& exported);

  Parts parts_;
  std::filesystem::path output_;
  std::optional<ProgressJob<FileResult>> job_;
};

}  // namespace twiddle
