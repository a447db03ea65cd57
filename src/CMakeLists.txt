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
set_source_files_properties(fft/padded_kernels.cpp fft/pass_kernels.cpp fft/sample_kernels.cpp fft/vector_math.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(TWIDDLE_SANITIZERS)
  # Checking the scope and index of every register in the unrolled butterflies takes minutes to compile.
  # Their reads and writes of memory are still checked.
  set_source_files_properties(fft/padded_kernels.cpp fft/pass_kernels.cpp PROPERTIES COMPILE_OPTIONS
                              "-O2;-g0;-U_GLIBCXX_ASSERTIONS;-fno-sanitize=undefined;-fno-sanitize-address-use-after-scope")
endif()

add_layer(dsp twiddle_fft dep::soxr)
add_layer(analysis twiddle_dsp dep::ebur128)
add_layer(tuner twiddle_dsp)
add_layer(piano twiddle_tuner)
add_layer(eq twiddle_dsp dep::fmt)
add_layer(measure twiddle_eq)
target_link_libraries(twiddle_measure PRIVATE dep::eigen)
add_layer(repair twiddle_analysis twiddle_eq)

add_layer(base dep::fmt dep::dbus Threads::Threads)
add_layer(formats twiddle_base twiddle_tuner twiddle_measure dep::sndfile dep::muparserx dep::taglib)
if(TWIDDLE_SANITIZERS AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # With the sanitizers' code in it, GCC 12 sees such values in its own std::regex.
  target_compile_options(twiddle_formats PRIVATE -Wno-maybe-uninitialized)
endif()

add_layer(store twiddle_formats twiddle_piano dep::toml)

add_layer(plot twiddle_analysis dep::fmt dep::png dep::stb ${CMAKE_DL_LIBS})
# Only Pango's headers: the library is loaded when a name first needs it.
target_include_directories(twiddle_plot SYSTEM PRIVATE $<TARGET_PROPERTY:dep::pango,INTERFACE_INCLUDE_DIRECTORIES>)
embed_file(twiddle_plot text_font ${TEXT_FONT})
embed_file(twiddle_plot bold_font ${BOLD_FONT})
embed_file(twiddle_plot symbol_font ${SYMBOL_FONT})
embed_file(twiddle_plot spectrogram_vertex_shader ${PROJECT_SOURCE_DIR}/shaders/spectrogram.vert)
embed_file(twiddle_plot spectrogram_fragment_shader ${PROJECT_SOURCE_DIR}/shaders/spectrogram.frag)

add_layer(audio twiddle_base twiddle_dsp dep::portaudio dep::pulse dep::pipewire ${CMAKE_DL_LIBS})
add_layer(engine twiddle_audio twiddle_formats twiddle_repair twiddle_piano)
add_layer(service twiddle_engine twiddle_store)
add_layer(model twiddle_service twiddle_plot)
add_layer(ui twiddle_model dep::imgui dep::glfw dep::epoxy ${CMAKE_DL_LIBS})

add_layer(cli twiddle_ui dep::cli11)
target_compile_definitions(twiddle_cli PRIVATE TWIDDLE_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to compile and has no need of speed.
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(twiddle main.cpp)
target_link_libraries(twiddle PRIVATE twiddle_cli)
