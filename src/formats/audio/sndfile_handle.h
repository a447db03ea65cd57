#pragma once

#include <sndfile.h>

#include <memory>

namespace twiddle {

using SndfileHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

}  // namespace twiddle
