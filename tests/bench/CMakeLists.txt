require_library(benchmark benchmark libbenchmark-dev)
require_library(fftw fftw3f libfftw3-dev)
require_file(ZITA_HEADER zita-convolver.h libzita-convolver-dev)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(twiddle-bench ${sources} ../support/process.cpp ../support/scratch.cpp)
target_compile_definitions(twiddle-bench PRIVATE TWIDDLE_PROGRAM="${PROJECT_BINARY_DIR}/twiddle")
target_include_directories(twiddle-bench PRIVATE ..)
target_link_libraries(twiddle-bench PRIVATE twiddle_ui zita-convolver dep::fftw dep::benchmark benchmark_main)
