# Installs the libraries and headers, with files for find_package and pkg-config.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Installed files find each other by relative paths, since `cmake --install` may choose the prefix.
file(RELATIVE_PATH libdir_to_includedir
  "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
string(REGEX REPLACE "^lib|\\.(a|lib)$" "" link_name "${archive_name}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE system_flags)
list(JOIN system_flags " " system_flags)
list(TRANSFORM definitions PREPEND -D OUTPUT_VARIABLE definition_flags)
configure_file(cmake/evenhue.pc.in evenhue.pc @ONLY)
configure_file(cmake/evenhue-config.cmake.in evenhue-config.cmake @ONLY)
write_basic_package_version_file(evenhue-config-version.cmake COMPATIBILITY SameMajorVersion)

if(TARGET evenhue_shared)
  install(TARGETS evenhue_shared EXPORT evenhue-shared)
  install(EXPORT evenhue-shared NAMESPACE evenhue:: DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/evenhue")
endif()
install(FILES "${archive}" TYPE LIB)
install(DIRECTORY "${root}/include/" TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/evenhue.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES
  "${PROJECT_BINARY_DIR}/evenhue-config.cmake" "${PROJECT_BINARY_DIR}/evenhue-config-version.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/evenhue")
