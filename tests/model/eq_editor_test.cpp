#include "model/eq_editor.h"

#include <gtest/gtest.h>

namespace twiddle::test {
namespace {

TEST(EqEditor, AGestureIsOneStepOfUndoAndEachSideHasItsOwn) {
  EqEditor editor;
  editor.add_band(100, 3);
  editor.end_gesture();
  for (const double gain_db : {4, 5, 6}) editor.set_band(0, {.frequency_hz = 100, .gain_db = gain_db});
  editor.choose_side(1);
  EXPECT_FALSE(editor.document().can_undo());
  editor.select(0);
  editor.remove_group();
  editor.choose_side(0);
  editor.undo();
  EXPECT_EQ(editor.preset().all<Band>().at(0).gain_db, 3);
  editor.redo();
  EXPECT_EQ(editor.preset().all<Band>().at(0).gain_db, 6);
  EXPECT_TRUE(editor.document(1).preset().all<Band>().empty());
}

TEST(EqEditor, AGroupIsMutedAndRemovedTogether) {
  EqEditor editor;
  for (const double hz : {100, 200, 400, 800}) editor.add_band(hz, 3);
  editor.select_group({0, 1, 2, 3}, 3);
  editor.toggle_in_group(1);
  EXPECT_EQ(editor.group(), (std::vector<size_t>{0, 2, 3}));
  editor.toggle_group_muted();
  for (size_t i = 0; i < 4; ++i) EXPECT_EQ(editor.bands()[i].enabled, i == 1);
  editor.end_gesture();
  editor.remove_group();
  ASSERT_EQ(editor.bands().size(), 1U);
  EXPECT_EQ(editor.bands()[0].frequency_hz, 200);
  editor.undo();
  EXPECT_EQ(editor.bands().size(), 4U);
  EXPECT_TRUE(editor.group().empty());
}

TEST(EqEditor, SoloPlaysOnlyTheBandsSliceAndLeavesTheCurve) {
  EqEditor editor;
  editor.add_band(100, 3);
  editor.add_band(2000, -3);
  editor.set_soloed(true);
  EXPECT_EQ(editor.audible_preset().all<Band>(),
            (std::vector<Band>{{.type = FilterType::kBandPass, .frequency_hz = 2000, .q = 1}}));
  EXPECT_EQ(editor.preset().all<Band>().size(), 2U);
}

}  // namespace
}  // namespace twiddle::test
