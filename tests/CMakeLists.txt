require_library(gtest gtest_main libgtest-dev)

file(GLOB unit_sources CONFIGURE_DEPENDS fft/*.cpp dsp/*.cpp)
add_executable(twiddle-unit-tests ${unit_sources})
target_include_directories(twiddle-unit-tests PRIVATE .)
target_link_libraries(twiddle-unit-tests PRIVATE twiddle_dsp dep::gtest)
