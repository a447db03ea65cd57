#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "support/process.h"

// Whole programs on ten minutes of stereo, in the CPU time of the child process.
namespace twiddle::test {
namespace {

const Scratch& job_files() {
  static const Scratch files;
  static const Outcome made = run({"sox", "-n", "-r48000", "-c2", "-b16", files.path("in.wav"), "synth",
                                   "600", "pinknoise", "gain", "-18"});
  return files;
}

double children_cpu_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec +
         (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

void time_job(benchmark::State& state, Words (*command)(const Scratch&)) {
  Words words = command(job_files());
  words.insert(words.begin(), {"time", "-f", "%M", "-o", job_files().path("memory.txt")});
  for ([[maybe_unused]] auto iteration : state) {
    const double before = children_cpu_seconds();
    if (run(words).exit_code != 0) state.SkipWithError("the job failed");
    state.SetIterationTime(children_cpu_seconds() - before);
  }
  state.SetLabel(std::to_string(std::stoi(read_bytes(job_files().path("memory.txt"))) / 1024) + " MiB");
}

const Words kOctavesHz{"31", "63", "125", "250", "500", "1000", "2000", "4000", "8000", "16000"};

Words our_eq(const Scratch& files) {
  std::string preset;
  for (const std::string& hz : kOctavesHz)
    preset.append("Filter: ON PK Fc ").append(hz).append(" Hz Gain 3 dB Q 1.4\n");
  return {program(), "eq",       files.path("in.wav"),        files.path("out.wav"),
          "--force", "--preset", files.text("eq.txt", preset)};
}

Words sox_eq(const Scratch& files) {
  Words words{"sox", files.path("in.wav"), files.path("out.wav")};
  for (const std::string& hz : kOctavesHz) words.insert(words.end(), {"equalizer", hz, "1.4q", "3"});
  return words;
}

const bool kJobsRegistered = [] {
  const auto add = [](const char* name, Words (*command)(const Scratch&)) {
    benchmark::RegisterBenchmark(name, time_job, command)->UseManualTime()->Iterations(1)->Repetitions(3);
  };
  add("job/twiddle/eq", our_eq);
  add("job/sox/eq", sox_eq);
  add("job/twiddle/spectrogram", [](const Scratch& files) {
    return Words{program(),  "spectrogram", files.path("in.wav"), "-o", files.path("out.png"), "--size",
                 "1600x600", "--force"};
  });
  add("job/sox/spectrogram", [](const Scratch& files) {
    return Words{"sox", files.path("in.wav"), "-n", "remix", "-", "spectrogram", "-x1600", "-y513",
                 "-o",  files.path("out.png")};
  });
  add("job/twiddle/denoise", [](const Scratch& files) {
    return Words{program(), "denoise", files.path("in.wav"), files.path("out.wav"), "--force",
                 "--noise", "0:2"};
  });
  add("job/sox/denoise", [](const Scratch& files) {
    run({"sox", files.path("in.wav"), "-n", "trim", "0", "2", "noiseprof", files.path("noise.txt")});
    return Words{"sox",      files.path("in.wav"),    files.path("out.wav"),
                 "noisered", files.path("noise.txt"), "0.2"};
  });
  return true;
}();

}  // namespace
}  // namespace twiddle::test
