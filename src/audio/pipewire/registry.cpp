#include "audio/pipewire/registry.h"

#include <array>
#include <cstdlib>
#include <cstring>

#include "audio/c_text.h"
#include "audio/device.h"

namespace twiddle::pipewire {
namespace {

constexpr const char* kIdType = "Spa:Id";
constexpr const char* kClaimType = "Spa:String:Twiddle";  ///< Tells our entries, also after a crash.
constexpr const char* kNodeKey = "target.node";
constexpr const char* kObjectKey = "target.object";
constexpr const char* kDefaultKey = "default.audio.sink";
constexpr const char* kPickedKey = "default.configured.audio.sink";

std::string lookup(const spa_dict* properties, const char* key) {
  return text_or_empty(properties != nullptr ? spa_dict_lookup(properties, key) : nullptr);
}

Id lookup_id(const spa_dict* properties, const char* key) {
  return static_cast<Id>(std::strtoul(lookup(properties, key).c_str(), nullptr, 10));
}

void copy_properties(const spa_dict* properties, Node& node) {
  for (uint32_t i = 0; properties != nullptr && i < properties->n_items; ++i)
    node.properties[properties->items[i].key] = text_or_empty(properties->items[i].value);
}

/// Out of {"name": "speakers"}.
std::string name_in_json(const std::string& json) {
  const std::unique_ptr<pw_properties, void (*)(pw_properties*)> parsed(
      pw_properties_new_string(json.c_str()), &pw_properties_free);
  return parsed ? lookup(&parsed->dict, "name") : "";
}

std::string name_as_json(const std::string& name) {
  std::string quoted(6 * name.size() + 3, '\0');
  quoted.resize(spa_json_encode_string(quoted.data(), static_cast<int>(quoted.size()), name.c_str()));
  return "{\"name\":" + quoted + "}";
}

}  // namespace

std::optional<std::pair<int, Route>> parse_route(const spa_pod* parameter) {
  if (parameter == nullptr || !spa_pod_is_object_type(parameter, SPA_TYPE_OBJECT_ParamRoute))
    return std::nullopt;
  const auto value_of = [&](uint32_t key) {
    const spa_pod_prop* property = spa_pod_find_prop(parameter, nullptr, key);
    return property != nullptr ? &property->value : parameter;
  };
  uint32_t direction = SPA_DIRECTION_INPUT;
  int32_t output = 0;
  const char* id = nullptr;
  const char* name = nullptr;
  spa_pod_get_id(value_of(SPA_PARAM_ROUTE_direction), &direction);
  spa_pod_get_string(value_of(SPA_PARAM_ROUTE_description), &name);
  if (direction != SPA_DIRECTION_OUTPUT || spa_pod_get_int(value_of(SPA_PARAM_ROUTE_device), &output) < 0 ||
      spa_pod_get_string(value_of(SPA_PARAM_ROUTE_name), &id) < 0)
    return std::nullopt;
  return std::pair(output, Route{id, text_or_empty(name)});
}

/// A proxy for one object, and our ear on it.
struct Registry::Binding {
  Binding(Registry& registry, Id object, void* bound)
      : owner(registry), id(object), proxy(static_cast<pw_proxy*>(bound)) {}
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() {
    if (proxy == nullptr) return;
    spa_hook_remove(&hook);
    pw_proxy_destroy(proxy);
  }

  void listen(const void* events) {
    if (proxy != nullptr) pw_proxy_add_object_listener(proxy, &hook, events, this);
  }

  Registry& owner;
  Id id;
  pw_proxy* proxy;
  spa_hook hook{};
};

Registry::Registry(pw_core* core, std::function<void()> on_change)
    : on_change_(std::move(on_change)), registry_(pw_core_get_registry(core, PW_VERSION_REGISTRY, 0)) {
  if (registry_ == nullptr) throw std::runtime_error("PipeWire does not show its graph");
  static const pw_registry_events kEvents{
      .version = PW_VERSION_REGISTRY_EVENTS,
      .global = [](void* self, Id id, uint32_t, const char* type, uint32_t,
                   const spa_dict* properties) { static_cast<Registry*>(self)->add(id, type, properties); },
      .global_remove = [](void* self, Id id) { static_cast<Registry*>(self)->remove(id); }};
  pw_proxy_add_object_listener(reinterpret_cast<pw_proxy*>(registry_), &hook_, &kEvents, this);
}

Registry::~Registry() {
  bindings_.clear();
  spa_hook_remove(&hook_);
  pw_proxy_destroy(reinterpret_cast<pw_proxy*>(registry_));
}

Registry::Binding& Registry::bind(Id id, const char* type, uint32_t version) {
  return *(bindings_[id] =
               std::make_unique<Binding>(*this, id, pw_registry_bind(registry_, id, type, version, 0)));
}

void Registry::add(Id id, std::string_view type, const spa_dict* properties) {
  if (type == PW_TYPE_INTERFACE_Node) {
    add_node(id, properties);
  } else if (type == PW_TYPE_INTERFACE_Link) {
    graph_.links[id] = {lookup_id(properties, PW_KEY_LINK_OUTPUT_NODE),
                        lookup_id(properties, PW_KEY_LINK_INPUT_NODE)};
  } else if (type == PW_TYPE_INTERFACE_Port && lookup(properties, PW_KEY_PORT_DIRECTION) == "in") {
    graph_.input_ports[id] = {lookup_id(properties, PW_KEY_NODE_ID), lookup_id(properties, PW_KEY_PORT_ID),
                              lookup(properties, PW_KEY_AUDIO_CHANNEL)};
  } else if (type == PW_TYPE_INTERFACE_Device && lookup(properties, PW_KEY_MEDIA_CLASS) == "Audio/Device") {
    add_card(id);
  } else if (type == PW_TYPE_INTERFACE_Metadata && lookup(properties, PW_KEY_METADATA_NAME) == "default") {
    add_metadata(id);
  } else if (type == PW_TYPE_INTERFACE_Metadata && lookup(properties, PW_KEY_METADATA_NAME) == "filters") {
    graph_.places_filters = true;
  } else {
    return;
  }
  on_change_();
}

void Registry::add_node(Id id, const spa_dict* properties) {
  copy_properties(properties, graph_.nodes[id]);
  static const pw_node_events kEvents{.version = PW_VERSION_NODE_EVENTS,
                                      .info = [](void* data, const pw_node_info* info) {
                                        const Binding& binding = *static_cast<Binding*>(data);
                                        Node& node = binding.owner.graph_.nodes[binding.id];
                                        if ((info->change_mask & PW_NODE_CHANGE_MASK_PROPS) != 0)
                                          copy_properties(info->props, node);
                                        node.is_described = true;
                                        node.is_running = info->state == PW_NODE_STATE_RUNNING;
                                        node.input_port_count = info->n_input_ports;
                                        node.output_port_count = info->n_output_ports;
                                        binding.owner.on_change_();
                                      }};
  bind(id, PW_TYPE_INTERFACE_Node, PW_VERSION_NODE).listen(&kEvents);
}

void Registry::add_card(Id id) {
  static const pw_device_events kEvents{
      .version = PW_VERSION_DEVICE_EVENTS,
      .info =
          [](void* data, const pw_device_info* info) {
            // A card does not send its routes by itself; it only says that some parameter has changed.
            if ((info->change_mask & PW_DEVICE_CHANGE_MASK_PARAMS) == 0) return;
            pw_device_enum_params(reinterpret_cast<pw_device*>(static_cast<Binding*>(data)->proxy), 0,
                                  SPA_PARAM_Route, 0, UINT32_MAX, nullptr);
          },
      .param =
          [](void* data, int, uint32_t, uint32_t, uint32_t, const spa_pod* parameter) {
            const Binding& binding = *static_cast<Binding*>(data);
            const auto route = parse_route(parameter);
            if (!route) return;
            binding.owner.graph_.routes[binding.id][route->first] = route->second;
            binding.owner.on_change_();
          }};
  bind(id, PW_TYPE_INTERFACE_Device, PW_VERSION_DEVICE).listen(&kEvents);
}

void Registry::add_metadata(Id id) {
  static const pw_metadata_events kEvents{
      .version = PW_VERSION_METADATA_EVENTS,
      .property = [](void* data, Id subject, const char* key, const char* type, const char* value) {
        static_cast<Binding*>(data)->owner.take_metadata(subject, key, type, value);
        return 0;
      }};
  Binding& binding = bind(id, PW_TYPE_INTERFACE_Metadata, PW_VERSION_METADATA);
  binding.listen(&kEvents);
  if (binding.proxy == nullptr) return;
  metadata_ = id;
  graph_.has_session_manager = true;
}

void Registry::remove(Id id) {
  bindings_.erase(id);
  graph_.nodes.erase(id);
  graph_.input_ports.erase(id);
  graph_.links.erase(id);
  graph_.routes.erase(id);
  graph_.targets.erase(id);
  if (metadata_ == id) {
    metadata_.reset();
    graph_.targets.clear();
    graph_.has_session_manager = false;
  }
  on_change_();
}

void Registry::take_metadata(Id subject, const char* key, const char* type, const char* value) {
  const std::string text = text_or_empty(value);
  const std::string name = text_or_empty(key);
  if (subject == PW_ID_CORE) {
    if (name == kDefaultKey || name.empty()) graph_.default_output = name_in_json(text);
    if (name == kPickedKey || name.empty()) graph_.picked_output = name_in_json(text);
  } else if (name.empty()) {
    graph_.targets.erase(subject);
  } else if ((name == kNodeKey || name == kObjectKey) && graph_.nodes.contains(subject)) {
    TargetEntry& entry =
        name == kNodeKey ? graph_.targets[subject].by_node : graph_.targets[subject].by_object;
    entry = text_or_empty(type) == kClaimType ? TargetEntry{entry.type, entry.value, text}
                                              : TargetEntry{text_or_empty(type), text};
  }
  on_change_();
}

void Registry::write(Id subject, const char* key, const std::string& type, const std::string& value) {
  if (!metadata_) return;
  pw_metadata_set_property(reinterpret_cast<pw_metadata*>(bindings_.at(*metadata_)->proxy), subject, key,
                           type.empty() ? nullptr : type.c_str(), value.empty() ? nullptr : value.c_str());
  // At once, so that it is not asked for again before the server has answered.
  take_metadata(subject, key, type.c_str(), value.c_str());
}

void Registry::write_target(Id stream, const std::string& type, const std::string& value) {
  write(stream, graph_.targets[stream].uses_object() ? kObjectKey : kNodeKey, type, value);
}

void Registry::claim(Id stream, const std::string& output, bool follows_default) {
  StreamTarget& target = graph_.targets[stream];
  if (target.in_force().claim != output) write_target(stream, kClaimType, output);
  if (!follows_default) return;
  target.by_node = {kIdType, std::string(kNoTarget), target.by_node.claim};
  on_change_();
}

void Registry::release(Id stream) {
  const TargetEntry entry = graph_.targets[stream].in_force();
  if (!entry.claim.empty()) write_target(stream, entry.type, entry.value);
}

void Registry::set_default_output(const std::string& name, bool as_picked) {
  if (as_picked) write(PW_ID_CORE, kPickedKey, "Spa:String:JSON", name_as_json(name));
  write(PW_ID_CORE, kDefaultKey, "Spa:String:JSON", name_as_json(name));
}

void Registry::destroy_link(Id link) {
  pw_registry_destroy(registry_, link);
  graph_.links.erase(link);
}

}  // namespace twiddle::pipewire
