# One library for each folder. Each uses only those listed before it.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(twiddle_${name} STATIC ${sources})
  target_include_directories(twiddle_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(twiddle_${name} PUBLIC ${ARGN})
endfunction()

add_layer(fft dep::highway)
# Only the targets that the tests run. The portable one stands in for HWY_SCALAR, whose single lane
# cannot hold a complex number.
target_compile_definitions(twiddle_fft PRIVATE HWY_BROKEN_EMU128=0
                           "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128)")
# Highway includes each of these once per target, so they cannot share a batch.
set_source_files_properties(fft/pass_kernels.cpp fft/vector_math.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_layer(dsp twiddle_fft dep::soxr)
add_layer(eq twiddle_dsp dep::fmt)
add_layer(formats twiddle_eq dep::sndfile)
