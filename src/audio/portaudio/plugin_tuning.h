#pragma once

#include <sys/types.h>

#include <atomic>
#include <functional>
#include <string>
#include <vector>

struct pa_context;

namespace twiddle {

/// Sets for one stream what ALSA's plug-in for the sound server has no setting for.
///
/// The plug-in labels channels by their count alone, and lets the server move its stream anywhere. So this
/// program defines the three functions of libpulse with which it makes a stream; the loader takes those
/// first. They amend the arguments and pass the call on. Any other caller's arguments pass unchanged.
class PluginTuning {
public:
  struct Wishes {
    std::vector<int> channel_labels;  ///< As in Device; one for each of the stream's channels.
    bool is_pinned = false;           ///< Never moved, and so ended when its device goes.
    bool has_own_curve = false;
    std::string tag;  ///< For kStreamTagProperty.
  };

  explicit PluginTuning(Wishes wishes);
  PluginTuning(const PluginTuning&) = delete;
  PluginTuning& operator=(const PluginTuning&) = delete;

  /// Only once the stream is closed.
  ~PluginTuning();

  /// Holds for the plug-in that `open` opens on this thread, also as it remakes its stream after a dropout.
  void apply_to(const std::function<void()>& open);

  const std::string& tag() const { return wishes_.tag; }

  /// Of the plug-in's own thread, through which all sound passes; 0 if there is none.
  pid_t thread_id() const { return thread_id_; }

  /// For those three functions. Null if the connection is not that of a plug-in of ours.
  static const Wishes* wishes_for(const pa_context* connection);

  /// For the first of them. If this thread is in apply_to(), the connection is that plug-in's.
  static void meet(pa_context* connection);

private:
  const Wishes wishes_;
  std::atomic<const pa_context*> connection_{nullptr};
  std::atomic<pid_t> thread_id_{0};
};

}  // namespace twiddle
