#pragma once

#include "engine/file_overview.h"
#include "plot/axis.h"
#include "plot/colour_map.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Draws what an overview has so far, once a frame. It must end before the window does.
class FilePicture {
public:
  struct Scene {
    Rect area;
    Axis seconds;
    Axis frequencies;
    Axis levels_db;
    ColourMap colours = ColourMap::kEmber;
    bool operator==(const Scene&) const = default;
  };

  void draw_spectrogram(const FileOverview& overview, const Scene& scene);
};

void draw_file_waveform(const FileOverview& overview, const Rect& area, const Axis& seconds);

}  // namespace twiddle::ui
