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

  FilePicture() = default;
  FilePicture(const FilePicture&) = delete;
  FilePicture& operator=(const FilePicture&) = delete;
  ~FilePicture();

  void draw_spectrogram(const FileOverview& overview, const Scene& scene);

private:
  void paint(const FileSheets& sheets, int width, int height);

  // The texture is painted only when these change, so a frame in which the playhead moves is a mere copy.
  Scene scene_;
  std::weak_ptr<const FileSheets> sheets_;
  int width_ = 0;
  int height_ = 0;
  unsigned texture_ = 0;
};

void draw_file_waveform(const FileOverview& overview, const Rect& area, const Axis& seconds);

}  // namespace twiddle::ui
