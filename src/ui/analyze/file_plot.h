#pragma once

#include "model/file_selection.h"
#include "model/link.h"
#include "model/sound_control.h"
#include "model/whole_file.h"
#include "ui/analyze/file_picture.h"
#include "ui/analyze/selection_drag.h"
#include "ui/analyze/spectrogram_frame.h"

namespace twiddle::ui {

/// A file from start to end: its waveform over its spectrogram, the selection and the playhead.
class FilePlot {
public:
  FilePlot(Link<WholeFile> file, Link<FileSelection> selection, Link<SoundControl> sound, AnalyzeDraft draft)
      : file_(file), selection_(selection), sound_(sound), draft_(draft), frame_(draft) {}

  void draw(Rect area);

private:
  void navigate(Plot& plot, Axis& seconds, bool is_on_strip);

  /// Returns the selection to draw.
  std::optional<Selection> select_or_seek(const Plot& plot, bool is_on_strip);
  void draw_readout(const Plot& plot) const;

  Link<WholeFile> file_;
  Link<FileSelection> selection_;
  Link<SoundControl> sound_;
  AnalyzeDraft draft_;
  SpectrogramFrame frame_;
  FilePicture picture_;
  SelectionDrag drag_;
  std::optional<Selection> dragged_;
};

}  // namespace twiddle::ui
