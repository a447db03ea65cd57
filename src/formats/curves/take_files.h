#pragma once

#include <filesystem>
#include <string>

#include "base/output_file.h"
#include "measure/take.h"

// A take to and from files. All throw std::runtime_error, naming the file.
namespace twiddle {

// Longer files are refused.
constexpr double kLongestSweepRecordingSeconds = 600;
constexpr double kLongestTakeImpulseSeconds = 30;

/// Of one channel, from 0, of an audio file that holds an impulse response.
Take read_impulse_take(const std::filesystem::path& path, size_t channel, const TakeOptions& options = {});

/// Of an audio file that holds an impulse response: a take for each channel.
std::vector<Take> read_impulse_takes(const std::filesystem::path& path, const TakeOptions& options = {});

/// Of one channel, from 0, of a recording of the sweep.
Take read_sweep_take(const std::filesystem::path& path, size_t channel, const TakeOptions& options = {});

/// Tells by itself which of those two a file is. Of a recording, only the first channel counts.
std::vector<Take> read_takes(const std::filesystem::path& path, const TakeOptions& options = {});

/// As 32-bit float, at the take's own gain.
void write_impulse_take(const Take& take, const std::filesystem::path& path, IfExists if_exists);

/// Frequency, level and phase, as REW imports them.
std::string rew_text(const Take& take, const std::string& name);

}  // namespace twiddle
