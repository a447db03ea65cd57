#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/audio/audio_info.h"

namespace twiddle {

/// How sound is stored in a file of some name.
struct AudioEncoding {
  int sndfile_format = 0;
  SampleFormat sample_format = SampleFormat::kFloat;
  double rate_hz = 0;
  std::vector<std::string> notes;  ///< What the kind of file cannot keep. An album tells equal ones once.
};

/// The nearest to `sound` that the name's extension allows. Throws std::runtime_error if it is unknown, if
/// it has no room for the channels, or if `insists_on_format` and it has no such samples.
AudioEncoding choose_encoding(const std::filesystem::path& path, const AudioInfo& sound,
                              bool insists_on_format);

/// ".wav" and so on.
std::vector<std::string> writable_audio_extensions();
std::vector<std::string> readable_audio_extensions();

}  // namespace twiddle
