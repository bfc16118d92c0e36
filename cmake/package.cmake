# What is installed beside the program and the camera library, and the Debian package of it all.
install(DIRECTORY scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/rayster)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS)
install(FILES README.md CONTRIBUTING.md packages.txt DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The program embeds DejaVu Sans, whose licence asks that its notice go along.
install(FILES /usr/share/doc/fonts-dejavu-core/copyright
  DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright.dejavu OPTIONAL)

set(man_page ${PROJECT_BINARY_DIR}/rayster.1.gz)
add_custom_command(OUTPUT ${man_page} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:rayster> -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${man_page} -P ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake
  DEPENDS rayster ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake COMMENT "Writing the man page")
add_custom_target(man_page ALL DEPENDS ${man_page})
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rayster project")
set(CPACK_PACKAGE_DESCRIPTION "It renders scenes and depth to files with no display, and accounts for every
pixel at which rasterized and ray-traced depth differ.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see what is loaded at run time: the driver, Assimp and GLFW.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl-mesa0, libgl1-mesa-dri, libassimp5, libglfw3")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libglm-dev, python3-numpy")  # to use the library and the package
include(CPack)
