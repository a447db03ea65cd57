#pragma once

#include <memory>
#include <vector>

#include "cli/command.h"

// Each is in the file of its name, under commands/.
namespace twiddle::cli {

/// Of --verbose, which every command takes.
inline constexpr const char* kVerboseHelp = "Let the sound libraries print their own messages";

std::unique_ptr<Command> window_command();
std::unique_ptr<Command> devices_command();
std::unique_ptr<Command> spectrum_command();
std::unique_ptr<Command> spectrogram_command();
std::unique_ptr<Command> levels_command();
std::unique_ptr<Command> pitch_command();
std::unique_ptr<Command> piano_command();
std::unique_ptr<Command> eq_command();
std::unique_ptr<Command> denoise_command();
std::unique_ptr<Command> response_command();
std::unique_ptr<Command> play_command();
std::unique_ptr<Command> live_command();
std::unique_ptr<Command> record_command();
std::unique_ptr<Command> system_command();
std::unique_ptr<Command> sweep_command();
std::unique_ptr<Command> measure_command();
std::unique_ptr<Command> fit_command();

/// The window first, then the others in the order of --help.
inline std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make :
       {window_command, devices_command, spectrum_command, spectrogram_command, levels_command, pitch_command,
        piano_command, eq_command, denoise_command, response_command, play_command, live_command,
        record_command, system_command, sweep_command, measure_command, fit_command})
    commands.push_back(make());
  return commands;
}

}  // namespace twiddle::cli
