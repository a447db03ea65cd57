#pragma once

// PipeWire's headers are C with GNU extensions.
#pragma GCC system_header

#include <pipewire/extensions/metadata.h>
#include <pipewire/pipewire.h>
#include <spa/param/audio/format-utils.h>
#include <spa/param/audio/type-info.h>
#include <spa/param/latency-utils.h>
#include <spa/utils/json.h>
