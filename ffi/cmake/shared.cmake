# The shared library, which exports the header's functions and nothing else.

# CMake wants a source file in every library.
file(CONFIGURE OUTPUT shared.c CONTENT "#include <evenhue.h>\n")
add_library(evenhue_shared SHARED "${PROJECT_BINARY_DIR}/shared.c")
add_dependencies(evenhue_shared evenhue_cargo)
target_include_directories(evenhue_shared PUBLIC "$<BUILD_INTERFACE:${root}/include>")
target_compile_definitions(evenhue_shared INTERFACE ${definitions})
target_link_options(evenhue_shared PRIVATE "LINKER:${collect}")

if(WIN32)
  list(JOIN functions "\n" exports)
  file(CONFIGURE OUTPUT evenhue.def CONTENT "EXPORTS\n${exports}\n")
  target_sources(evenhue_shared PRIVATE "${PROJECT_BINARY_DIR}/evenhue.def")
  target_link_libraries(evenhue_shared PRIVATE "${archive}" ${system_libraries})
elseif(APPLE)
  target_link_libraries(evenhue_shared PRIVATE "-Wl,-force_load,${archive}")
else()
  target_link_libraries(evenhue_shared PRIVATE
    -Wl,--whole-archive "${archive}" -Wl,--no-whole-archive ${system_libraries})
  target_link_options(evenhue_shared PRIVATE
    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()

set_target_properties(evenhue_shared PROPERTIES
  OUTPUT_NAME evenhue EXPORT_NAME shared VERSION ${PROJECT_VERSION} SOVERSION 0
  LINK_DEPENDS "${archive}")

# A parent project can export what links this only if it is in an export set itself.
export(TARGETS evenhue_shared NAMESPACE evenhue:: FILE evenhue-shared.cmake)
if(NOT EVENHUE_INSTALL)
  # Inside another project it is built only if something links it, and is not installed.
  set_target_properties(evenhue_shared PROPERTIES EXCLUDE_FROM_ALL ON)
  install(TARGETS evenhue_shared EXPORT evenhue-shared COMPONENT evenhue EXCLUDE_FROM_ALL)
  install(EXPORT evenhue-shared NAMESPACE evenhue:: DESTINATION lib/cmake/evenhue
    COMPONENT evenhue EXCLUDE_FROM_ALL)
endif()
add_library(evenhue::shared ALIAS evenhue_shared)
