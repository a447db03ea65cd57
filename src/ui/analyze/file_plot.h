#pragma once

#include "model/link.h"
#include "model/sound_control.h"
#include "model/whole_file.h"
#include "ui/analyze/file_picture.h"
#include "ui/analyze/spectrogram_frame.h"

namespace twiddle::ui {

/// A file from start to end: its waveform over its spectrogram, and the playhead.
class FilePlot {
public:
  FilePlot(Link<WholeFile> file, Link<SoundControl> sound, AnalyzeDraft draft)
      : file_(file), sound_(sound), draft_(draft), frame_(draft) {}

  void draw(Rect area);

private:
  void take_pointer(Plot& plot, Axis& seconds);
  void draw_readout(const Plot& plot) const;

  Link<WholeFile> file_;
  Link<SoundControl> sound_;
  AnalyzeDraft draft_;
  SpectrogramFrame frame_;
  FilePicture picture_;
};

}  // namespace twiddle::ui
