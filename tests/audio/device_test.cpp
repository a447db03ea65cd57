#include "audio/device.h"

#include <gtest/gtest.h>

namespace twiddle::test {
namespace {

std::vector<Device> devices_on(const std::string& host) {
  return {{.name = "Scarlett 2i2", .id = "in", .host = host},
          {.name = "Monitor of Speakers", .id = "out.monitor", .host = host, .is_monitor = true},
          {.direction = Direction::kOutput, .name = "Speakers", .id = "out", .host = host}};
}

TEST(JackTwin, IsWhatPipeWireShowsOfItsOwnDevices) {
  for (const char* id :
       {"JACK:Scarlett 2i2", "JACK:Scarlett 2i2-71", "JACK:Speakers", "JACK:Speakers Monitor"}) {
    EXPECT_TRUE(is_jack_twin({.id = id}, devices_on("PipeWire"))) << id;
    EXPECT_FALSE(is_jack_twin({.id = id}, devices_on("PulseAudio"))) << id;
  }
  for (const char* id :
       {"JACK:system", "JACK:Scarlett", "JACK:Speakers-", "JACK:71", "JACK:", "ALSA:Speakers"})
    EXPECT_FALSE(is_jack_twin({.id = id}, devices_on("PipeWire"))) << id;
}

TEST(JackTwin, ItsNameStillFindsTheDevice) {
  const std::vector<Device> devices = devices_on("PipeWire");
  EXPECT_EQ(find_device(devices, Direction::kOutput, "JACK: Speakers").id, "out");
  EXPECT_EQ(find_device(devices, Direction::kInput, "JACK:Speakers").id, "out.monitor");
  EXPECT_THROW(find_device(devices, Direction::kOutput, "JACK:Scarlett 2i2"), NoSuchDevice);
}

}  // namespace
}  // namespace twiddle::test
