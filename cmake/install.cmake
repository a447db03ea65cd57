include(GNUInstallDirs)

# The man page and the completions, which the program prints from its own declarations.
add_custom_command(OUTPUT twiddle.1.gz twiddle.bash twiddle.zsh twiddle.fish DEPENDS twiddle VERBATIM
                   COMMAND twiddle --print man > twiddle.1
                   COMMAND gzip -9nf twiddle.1
                   COMMAND twiddle --print bash-completion > twiddle.bash
                   COMMAND twiddle --print zsh-completion > twiddle.zsh
                   COMMAND twiddle --print fish-completion > twiddle.fish)
add_custom_target(reference ALL DEPENDS twiddle.1.gz twiddle.bash twiddle.zsh twiddle.fish)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME files)
set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS twiddle)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.bash DESTINATION ${data}/bash-completion/completions RENAME twiddle)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.fish DESTINATION ${data}/fish/vendor_completions.d)
install(FILES packaging/twiddle.desktop DESTINATION ${data}/applications)
install(FILES packaging/twiddle.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES packaging/twiddle.mime.xml DESTINATION ${data}/mime/packages RENAME twiddle.xml)
install(FILES packaging/twiddle.metainfo.xml DESTINATION ${data}/metainfo RENAME local.twiddle.Twiddle.metainfo.xml)
install(FILES README.md third_party/NOTICES.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
foreach(package libimgui-dev libcli11-dev libhwy-dev libfmt-dev libtomlplusplus-dev libeigen3-dev
                fonts-inter fonts-dejavu-core)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences RENAME ${package}.txt OPTIONAL)
endforeach()

# Debian's zsh looks in one folder for what packages bring, and in another for the rest.
install(FILES ${PROJECT_BINARY_DIR}/twiddle.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _twiddle
        COMPONENT packaged EXCLUDE_FROM_ALL)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.zsh DESTINATION ${data}/zsh/site-functions RENAME _twiddle
        COMPONENT unpackaged)

# For a package, dpkg's triggers do this. A machine without these programs has no desktop to tell.
install(CODE "set(data \"${data}\")" COMPONENT unpackaged)
install(CODE [[
  if("$ENV{DESTDIR}" STREQUAL "")
    cmake_path(ABSOLUTE_PATH data BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    execute_process(COMMAND update-mime-database "${data}/mime" OUTPUT_QUIET ERROR_QUIET)
    execute_process(COMMAND update-desktop-database "${data}/applications" OUTPUT_QUIET ERROR_QUIET)
  endif()]] COMPONENT unpackaged)

# An earlier install through sudo leaves this list as root's, and CMake would fail to write it anew.
install(CODE "file(REMOVE \"${PROJECT_BINARY_DIR}/install_manifest.txt\")" COMPONENT unpackaged)
