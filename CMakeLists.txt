cmake_minimum_required(VERSION 3.25)
project(twiddle VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Spectrum analyzer, instrument tuner and equalizer")

option(TWIDDLE_TESTS "Build the tests" OFF)
option(TWIDDLE_BENCHMARKS "Build twiddle-bench" OFF)
option(TWIDDLE_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
set(TWIDDLE_SANITIZERS "" CACHE STRING "For -fsanitize, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Parsing headers is most of a build, so sources are compiled in batches.
option(CMAKE_UNITY_BUILD "Compile several sources at once" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Wno-missing-field-initializers
                    -fno-math-errno -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(TWIDDLE_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(TWIDDLE_SANITIZERS)
  add_compile_options(-fsanitize=${TWIDDLE_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TWIDDLE_SANITIZERS})
endif()

include(third_party/dependencies.cmake)
include(cmake/embed.cmake)
add_subdirectory(src)
if(TWIDDLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TWIDDLE_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
