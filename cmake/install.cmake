include(GNUInstallDirs)

add_custom_command(OUTPUT twiddle.1.gz twiddle.bash DEPENDS twiddle VERBATIM
                   COMMAND twiddle --print man > twiddle.1
                   COMMAND gzip -9nf twiddle.1
                   COMMAND twiddle --print bash-completion > twiddle.bash)
add_custom_target(reference ALL DEPENDS twiddle.1.gz twiddle.bash)

install(TARGETS twiddle)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/twiddle.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME twiddle)
install(FILES packaging/twiddle.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES packaging/twiddle.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES README.md third_party/NOTICES.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
foreach(package libimgui-dev libcli11-dev libhwy-dev libfmt-dev libtomlplusplus-dev libeigen3-dev
                fonts-inter fonts-dejavu-core)
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences RENAME ${package}.txt OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Twiddle authors")
set(CPACK_PACKAGE_DESCRIPTION "Analyzes a microphone live, tunes instruments, and equalizes files or all that\nthe computer plays.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so the scan of shared libraries misses them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libasound2-plugins, libgl1, libpangocairo-1.0-0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, rtkit")
include(CPack)
