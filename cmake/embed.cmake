# Adds twiddle::embedded::NAME() to a target, which returns the bytes of a file. The assembler reads the
# file itself, which takes no time, where compiling it as an array takes seconds.
function(embed_file target name path)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded_file.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS ${path} SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
