// What a file that libsndfile has opened says of itself.
#pragma once

#include <sndfile.h>

#include <cstdint>

#include "formats/audio/audio_info.h"

namespace twiddle {

/// What libsndfile leaves out is read from `descriptor`, in which the file begins at the byte `start`.
AudioInfo sndfile_info(SNDFILE* file, const SF_INFO& header, int descriptor, int64_t start);

/// libsndfile shortens such a file quietly, and says so only in its log.
bool lacks_its_end(SNDFILE* file);

}  // namespace twiddle
