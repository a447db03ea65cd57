set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Twiddle authors")
set(CPACK_PACKAGE_DESCRIPTION [[
Twiddle shows the spectrum and spectrogram of a microphone or a file, removes
noise and hum, and tunes instruments, pianos among them. It equalizes files or
all that the computer plays, with presets from AutoEq, REW and Equalizer APO.
It measures speakers in a room, and fits a correction for them or for
headphones. Each job has a place in the window, and a command.]])
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
# By component, which also leaves install_manifest.txt alone: it may be root's, and lists what to remove.
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} twiddle files / ${PROJECT_BINARY_DIR} twiddle packaged /)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so the scan of shared libraries misses them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libasound2-plugins, libgl1, libpangocairo-1.0-0, libpipewire-0.3-modules")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, pipewire-pulse | pulseaudio, rtkit")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "fonts-noto-cjk, fonts-noto-core")
include(CPack)
