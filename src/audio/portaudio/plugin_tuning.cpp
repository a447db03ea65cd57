#include "audio/portaudio/plugin_tuning.h"

#include <dlfcn.h>
#include <pulse/pulseaudio.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <mutex>

#include "audio/pulse/server_devices.h"
#include "audio/system_insert.h"

namespace twiddle {
namespace {

thread_local PluginTuning* opening_plugin = nullptr;

/// Taken only as a stream is made, which waits for the server anyway.
std::mutex tuned_plugins_mutex;
std::vector<const PluginTuning*> tuned_plugins;

template <class Function>
Function* in_libpulse(Function* /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

pa_stream_flags_t tuned_flags(const pa_stream* stream, pa_stream_flags_t flags) {
  const PluginTuning::Wishes* wishes = PluginTuning::wishes_for(pa_stream_get_context(stream));
  return wishes != nullptr && wishes->is_pinned ? static_cast<pa_stream_flags_t>(flags | PA_STREAM_DONT_MOVE)
                                                : flags;
}

pa_stream* make_tuned_stream(pa_context* connection, const char* name, const pa_sample_spec* format,
                             const pa_channel_map* map, const PluginTuning::Wishes& wishes) {
  pa_channel_map labels{.channels = format->channels};
  if (wishes.channel_labels.size() == format->channels) {
    std::ranges::transform(wishes.channel_labels, labels.map,
                           [](int label) { return static_cast<pa_channel_position_t>(label); });
    map = &labels;
  }
  const std::unique_ptr<pa_proplist, void (*)(pa_proplist*)> properties(pa_proplist_new(), &pa_proplist_free);
  pa_proplist_sets(properties.get(), kStreamTagProperty, wishes.tag.c_str());
  if (wishes.has_own_curve) pa_proplist_sets(properties.get(), kOwnCurveProperty, "true");
  if (wishes.is_pinned) {
    // The first also tells an insert on PulseAudio, which cannot see a stream's flags.
    pa_proplist_sets(properties.get(), "node.dont-reconnect", "true");
    pa_proplist_sets(properties.get(), "node.dont-fallback", "true");
  }
  return pa_stream_new_with_proplist(connection, name, format, map, properties.get());
}

}  // namespace

PluginTuning::PluginTuning(Wishes wishes) : wishes_(std::move(wishes)) {
  const std::lock_guard lock(tuned_plugins_mutex);
  tuned_plugins.push_back(this);
}

PluginTuning::~PluginTuning() {
  const std::lock_guard lock(tuned_plugins_mutex);
  std::erase(tuned_plugins, this);
}

void PluginTuning::apply_to(const std::function<void()>& open) {
  opening_plugin = this;
  open();
  opening_plugin = nullptr;
}

const PluginTuning::Wishes* PluginTuning::wishes_for(const pa_context* connection) {
  const std::lock_guard lock(tuned_plugins_mutex);
  const auto found = std::ranges::find_if(
      tuned_plugins, [&](const PluginTuning* tuning) { return tuning->connection_ == connection; });
  return found == tuned_plugins.end() ? nullptr : &(*found)->wishes_;
}

void PluginTuning::meet(pa_context* connection) {
  if (opening_plugin == nullptr) return;
  opening_plugin->connection_ = connection;
  // Any answer will do: it comes on the plug-in's thread, and before the stream is ready.
  const auto note_thread = [](pa_context*, const pa_server_info*, void* tuning) {
    static_cast<PluginTuning*>(tuning)->thread_id_ = ::gettid();
  };
  let_run(pa_context_get_server_info(connection, note_thread, opening_plugin));
}

}  // namespace twiddle

// The parameters have the names that libpulse declares.
extern "C" {

pa_stream* pa_stream_new(pa_context* c, const char* name, const pa_sample_spec* ss,
                         const pa_channel_map* map) {
  twiddle::PluginTuning::meet(c);
  const twiddle::PluginTuning::Wishes* wishes = twiddle::PluginTuning::wishes_for(c);
  return wishes != nullptr ? twiddle::make_tuned_stream(c, name, ss, map, *wishes)
                           : pa_stream_new_with_proplist(c, name, ss, map, nullptr);
}

int pa_stream_connect_playback(pa_stream* s, const char* dev, const pa_buffer_attr* attr,
                               pa_stream_flags_t flags, const pa_cvolume* volume, pa_stream* sync_stream) {
  static auto* const connect = twiddle::in_libpulse(&pa_stream_connect_playback, __func__);
  return connect(s, dev, attr, twiddle::tuned_flags(s, flags), volume, sync_stream);
}

int pa_stream_connect_record(pa_stream* s, const char* dev, const pa_buffer_attr* attr,
                             pa_stream_flags_t flags) {
  static auto* const connect = twiddle::in_libpulse(&pa_stream_connect_record, __func__);
  return connect(s, dev, attr, twiddle::tuned_flags(s, flags));
}

}  // extern "C"
