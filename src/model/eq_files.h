#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "formats/preset_watcher.h"
#include "model/export_job.h"

namespace twiddle {

class Workspace;

/// Opening, saving, watching and exporting the curve. Its methods throw std::runtime_error.
class EqFiles {
public:
  explicit EqFiles(Workspace& workspace) : workspace_(workspace) {}

  /// Asks first if that would lose an unsaved curve.
  void open(const LoadedPreset& loaded);

  void ask_to_open();
  void ask_to_add_impulse_response();
  void ask_to_export();

  /// To its own file if it has one that Twiddle wrote; else as save_as().
  void save(const std::function<void()>& then = {});
  void save_as(const std::function<void()>& then = {});

  /// Picks up a preset that was saved elsewhere, and a finished export.
  void update();

  std::unique_ptr<ExportJob> export_job;

private:
  void take(const LoadedPreset& loaded);
  void write_to(const std::filesystem::path& path);
  void follow_file();
  void finish_export();

  Workspace& workspace_;
  std::filesystem::path watched_path_;
  PresetWatcher watcher_;
  std::filesystem::path written_path_;
};

}  // namespace twiddle
