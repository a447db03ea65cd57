#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "engine/engine.h"
#include "model/progress_job.h"

namespace twiddle {

/// The part of the playing file that is selected: how it is heard, and what it measures.
class FileSelection {
public:
  FileSelection(Engine& engine, const EngineState& sound, std::function<void()> on_news)
      : engine_(engine), sound_(sound), on_news_(std::move(on_news)) {}

  const std::optional<Selection>& selection() const { return listening_.selection; }
  void select(const Selection& selection);
  void clear();

  // Each starts to play it, so that the click is heard.
  void set_part(SoundPart part);
  void set_loops(bool loops);
  SoundPart part() const { return listening_.part; }
  bool loops() const { return listening_.loops; }

  /// Null until it is measured.
  const Snapshot* measured() const { return measured_ ? &*measured_ : nullptr; }

  /// Throws std::runtime_error.
  void update(const AnalysisSettings& settings, uint64_t opening_number);

private:
  void play_from_its_start();

  Engine& engine_;
  const EngineState& sound_;
  const std::function<void()> on_news_;
  std::filesystem::path path_;
  uint64_t opening_number_ = 0;
  Listening listening_;
  std::optional<std::pair<Selection, AnalysisSettings>> measured_for_;
  std::optional<Snapshot> measured_;
  std::optional<ProgressJob<Snapshot>> measuring_;
};

}  // namespace twiddle
