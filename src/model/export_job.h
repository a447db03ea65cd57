#pragma once

#include <atomic>
#include <chrono>
#include <future>

#include "engine/equalize_file.h"

namespace twiddle {

/// Equalizes a file on a thread of its own. Destroying it cancels it, and leaves no output.
class ExportJob {
public:
  explicit ExportJob(const EqFileJob& job)
      : output_(job.file.output), result_(std::async(std::launch::async, [this, job] {
          return equalize_file(job, [this](std::optional<double> share) {
            if (cancelled_) throw std::runtime_error("the export was cancelled");
            share_ = share.value_or(0);
          });
        })) {}
  ExportJob(const ExportJob&) = delete;
  ExportJob& operator=(const ExportJob&) = delete;
  ~ExportJob() { cancelled_ = true; }

  const std::filesystem::path& output() const { return output_; }
  double share_done() const { return share_; }
  bool is_done() const { return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }

  /// Once. Throws what the job threw.
  FileResult take_result() { return result_.get(); }

private:
  std::filesystem::path output_;
  std::atomic<bool> cancelled_{false};
  std::atomic<double> share_{0};
  std::future<FileResult> result_;  ///< Last: it waits for the thread.
};

}  // namespace twiddle
