#include <gtest/gtest.h>
#include <spa/pod/builder.h>

#include "audio/pipewire/registry.h"
#include "audio/pipewire/routing.h"

namespace twiddle::test {
namespace {

using pipewire::Id;
using Properties = decltype(pipewire::Node::properties);

/// Speakers, which are the default, headphones, and our two nodes.
class PipeWireRouting : public testing::Test {
protected:
  PipeWireRouting() {
    graph_.default_output = "speakers";
    link(playback_, speakers_);
  }

  Id add(Properties properties) {
    const Id id = next_id_++;
    properties.emplace("object.serial", std::to_string(id + 1000));
    graph_.nodes[id] = {.properties = std::move(properties), .is_described = true};
    return id;
  }

  Id add_sink(const std::string& name, Properties more = {},
              const std::vector<std::string>& channels = {"FL", "FR"}) {
    more.insert({{"node.name", name}, {"media.class", "Audio/Sink"}});
    const Id id = add(std::move(more));
    for (size_t place = channels.size(); place-- > 0;)
      graph_.input_ports[next_id_++] = {id, place, channels[place]};
    return id;
  }

  Id add_stream(Properties more = {}) {
    more.insert({{"application.name", "Player"},
                 {"media.class", "Stream/Output/Audio"},
                 {"node.autoconnect", "true"}});
    const Id id = add(std::move(more));
    graph_.nodes[id].output_port_count = 2;
    return id;
  }

  Id link(Id from, Id to) {
    graph_.links[next_id_] = {from, to};
    return next_id_++;
  }

  pipewire::StreamPlan plan_of(Id stream, const std::vector<std::string>& excluded = {}) const {
    const auto plans = plan_streams(graph_, "speakers", excluded);
    const auto found = std::ranges::find(plans, stream, &pipewire::StreamPlan::stream);
    if (found == plans.end()) throw std::runtime_error("it has no plan");
    return *found;
  }

  pipewire::Graph graph_;
  Id next_id_ = 1;
  Id speakers_ = add_sink("speakers");
  Id phones_ = add_sink("phones");
  Id ours_ = add_sink("twiddle_equalizer");
  Id playback_ = add_stream({{"node.name", "twiddle_equalizer_output"}});
};

TEST_F(PipeWireRouting, TakesWhatWouldPlayOnTheDefaultHoweverItIsNamed) {
  for (const Properties& asked :
       std::vector<Properties>{{},
                               {{"target.object", "speakers"}},
                               {{"target.object", std::to_string(speakers_ + 1000)}},
                               {{"node.target", std::to_string(speakers_)}},
                               {{"target.object", "unplugged"}}})
    EXPECT_EQ(plan_of(add_stream(asked)).claim, "twiddle_equalizer") << testing::PrintToString(asked);
}

TEST_F(PipeWireRouting, LeavesWhatGoesElsewhereOrCouldNotBeGivenBack) {
  for (const Properties& asked : std::vector<Properties>{{{"target.object", "phones"}},
                                                         {{"node.target", std::to_string(phones_)}},
                                                         {{"node.dont-reconnect", "true"}},
                                                         {{"node.exclusive", "true"}},
                                                         {{"node.autoconnect", "false"}},
                                                         {{"twiddle.own-curve", "true"}}}) {
    const auto plan = plan_of(add_stream(asked));
    EXPECT_EQ(plan.claim, "") << testing::PrintToString(asked);
    EXPECT_FALSE(plan.program.is_equalized) << testing::PrintToString(asked);
  }
}

TEST_F(PipeWireRouting, TheUsersMoveWinsOverWhatTheProgramAskedFor) {
  const Id stream = add_stream({{"target.object", "speakers"}});
  graph_.targets[stream].by_object.value = std::to_string(phones_ + 1000);
  EXPECT_EQ(plan_of(stream).claim, "");
  graph_.targets[stream].by_object.value = pipewire::kNoTarget;
  EXPECT_EQ(plan_of(stream).claim, "twiddle_equalizer");
}

TEST_F(PipeWireRouting, WhereTheSessionManagerPlacesFiltersOnlyTheExceptionsAreClaimed) {
  const Id game = add_stream({{"application.process.binary", "quake"}});
  EXPECT_EQ(plan_of(game, {"Quake"}).claim, "");
  graph_.places_filters = true;
  EXPECT_EQ(plan_of(game).claim, "");
  EXPECT_TRUE(plan_of(game).program.is_equalized);
  EXPECT_EQ(plan_of(game, {"Quake"}).claim, "speakers");
  EXPECT_EQ(
      plan_of(add_stream({{"media.class", "Stream/Input/Audio"}, {"stream.capture.sink", "true"}})).claim,
      "speakers");
}

TEST_F(PipeWireRouting, FindsFeedbackThroughALoopbackAndSparesOtherLinks) {
  const Id capture = add({{"media.class", "Stream/Input/Audio"}, {"node.link-group", "loop"}});
  const Id repeat = add_stream({{"node.link-group", "loop"}});
  link(add_stream(), ours_);
  const Id closing = link(repeat, ours_);
  const Id from_phones = link(phones_, capture);
  EXPECT_TRUE(feedback_links(graph_).empty());
  graph_.links[from_phones].from_node = speakers_;
  EXPECT_EQ(feedback_links(graph_), std::set{closing});
  EXPECT_EQ(plan_of(repeat).claim, "");
}

TEST_F(PipeWireRouting, AnOutputIsKnownByItsPortAndHasItsOwnSpeakers) {
  add_sink("card", {{"node.description", "Built-in"}, {"device.id", "7"}, {"card.profile.device", "3"}},
           {"FL", "FR", "RL", "RR", "FC", "LFE"});
  graph_.routes[7][3] = {"analog-output-headphones", "Headphones"};
  const auto sinks = real_sinks(graph_);
  ASSERT_EQ(sinks.size(), 3U);
  EXPECT_EQ(sinks[2].output.key, "card#analog-output-headphones");
  EXPECT_EQ(sinks[2].output.name, "Built-in: Headphones");
  EXPECT_EQ(sinks[2].output.layout.speakers, (Speakers{"L", "R", "RL", "RR", "C", "LFE"}));
}

TEST(InsertOutputKey, AHeadsetKeepsItInEveryProfile) {
  EXPECT_EQ(name_output("bluez_output.00_1B_66.a2dp-sink", "", "headset-output", "").key,
            name_output("bluez_output.00_1B_66.1", "", "headset-hf-output", "").key);
  EXPECT_NE(name_output("bluez_output.00_1B_66.1", "", "", "").key,
            name_output("bluez_output.00_1B_67.1", "", "", "").key);
}

TEST(PipeWireRoute, IsReadFromACardsParameter) {
  for (const uint32_t direction : {SPA_DIRECTION_OUTPUT, SPA_DIRECTION_INPUT}) {
    alignas(8) std::array<uint8_t, 512> bytes{};
    spa_pod_builder builder{};
    spa_pod_builder_init(&builder, bytes.data(), bytes.size());
    spa_pod_frame frame{};
    spa_pod_builder_push_object(&builder, &frame, SPA_TYPE_OBJECT_ParamRoute, SPA_PARAM_Route);
    spa_pod_builder_prop(&builder, SPA_PARAM_ROUTE_direction, 0);
    spa_pod_builder_id(&builder, direction);
    spa_pod_builder_prop(&builder, SPA_PARAM_ROUTE_name, 0);
    spa_pod_builder_string(&builder, "hdmi-output-0");
    spa_pod_builder_prop(&builder, SPA_PARAM_ROUTE_device, 0);
    spa_pod_builder_int(&builder, 4);
    const auto route =
        pipewire::parse_route(static_cast<const spa_pod*>(spa_pod_builder_pop(&builder, &frame)));
    EXPECT_EQ(route ? std::to_string(route->first) + route->second.id : "",
              direction == SPA_DIRECTION_OUTPUT ? "4hdmi-output-0" : "");
  }
}

}  // namespace
}  // namespace twiddle::test
