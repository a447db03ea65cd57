#pragma once

#include <memory>

#include "engine/engine_state.h"
#include "model/eq_editor.h"
#include "model/export_job.h"
#include "model/prompts.h"
#include "model/settings.h"

namespace twiddle {

/// Saves the file that plays as it sounds through the curve. Its commands throw std::runtime_error.
class Exporter {
public:
  Exporter(const EngineState& sound, const EqEditor& editor, const Settings& settings, Prompts& prompts,
           Notices& notices)
      : sound_(sound), editor_(editor), settings_(settings), prompts_(prompts), notices_(notices) {}

  void ask_to_export();
  void cancel() { job_.reset(); }

  /// Nothing unless an export runs.
  std::optional<double> share_done() const { return job_ ? std::optional(job_->share_done()) : std::nullopt; }

  /// Reports an export that has ended.
  void update();

private:
  const EngineState& sound_;
  const EqEditor& editor_;
  const Settings& settings_;
  Prompts& prompts_;
  Notices& notices_;
  std::unique_ptr<ExportJob> job_;
};

}  // namespace twiddle
