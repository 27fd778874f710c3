# Cargo builds one static library, and the shared library is linked from it. The targets are
# evenhue::evenhue, which is static, and evenhue::shared.
cmake_minimum_required(VERSION 3.20)

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)
file(STRINGS "${root}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(evenhue VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_program(EVENHUE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)
set(EVENHUE_RUST_TARGET "" CACHE STRING "Rust's name of the target, when cross-compiling")
set(EVENHUE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

if(CMAKE_CROSSCOMPILING AND NOT EVENHUE_RUST_TARGET)
  message(FATAL_ERROR "Set EVENHUE_RUST_TARGET to the target's name in `rustc --print target-list`")
endif()
if(WIN32 OR CMAKE_SYSTEM_NAME STREQUAL "Generic")
  message(FATAL_ERROR "This build is for Unix; elsewhere use `cargo rustc`, as docs/c.md shows")
endif()

set(built "${EVENHUE_CARGO_TARGET_DIR}/${EVENHUE_RUST_TARGET}/c-library/libevenhue_ffi.a")
set(archive "${PROJECT_BINARY_DIR}/libevenhue.a")
set(system_libraries m pthread ${CMAKE_DL_LIBS})

# LTO leaves three of Rust's own symbols global. Weak ones cannot clash with another Rust library's.
set(finished "${PROJECT_BINARY_DIR}/finished.a")
if(APPLE)
  set(finish "${CMAKE_COMMAND}" -E copy)
else()
  set(finish "${CMAKE_OBJCOPY}" --enable-deterministic-archives --wildcard
    --weaken-symbol=rust_eh_personality --weaken-symbol=*EMPTY_PANIC* --weaken-symbol=*ARGV_INIT_ARRAY*)
endif()

# Cargo knows what is stale, so it runs every time.
add_custom_target(evenhue_cargo ALL
  COMMAND "${EVENHUE_CARGO}" rustc --locked --package evenhue-ffi --crate-type staticlib
          --profile c-library --target-dir "${EVENHUE_CARGO_TARGET_DIR}"
          $<$<BOOL:${EVENHUE_RUST_TARGET}>:--target=${EVENHUE_RUST_TARGET}>
  COMMAND ${finish} "${built}" "${finished}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${finished}" "${archive}"
  BYPRODUCTS "${archive}" "${finished}"
  WORKING_DIRECTORY "${root}"
  COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)

add_library(evenhue_static INTERFACE)
add_dependencies(evenhue_static evenhue_cargo)
target_include_directories(evenhue_static INTERFACE "${root}/include")
target_link_libraries(evenhue_static INTERFACE "${archive}" ${system_libraries})
add_library(evenhue::evenhue ALIAS evenhue_static)

# CMake wants a source file in every library.
file(CONFIGURE OUTPUT shared.c CONTENT "#include <evenhue.h>\n")
add_library(evenhue_shared SHARED "${PROJECT_BINARY_DIR}/shared.c")
add_dependencies(evenhue_shared evenhue_cargo)
target_include_directories(evenhue_shared PUBLIC "${root}/include")
if(APPLE)
  target_link_libraries(evenhue_shared PRIVATE "-Wl,-force_load,${archive}")
  target_link_options(evenhue_shared PRIVATE "LINKER:-dead_strip,-exported_symbol,_evenhue_*")
else()
  target_link_libraries(evenhue_shared PRIVATE
    -Wl,--whole-archive "${archive}" -Wl,--no-whole-archive ${system_libraries})
  target_link_options(evenhue_shared PRIVATE
    "LINKER:--gc-sections,--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
endif()
set_target_properties(evenhue_shared PROPERTIES
  OUTPUT_NAME evenhue VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS "${archive}")
add_library(evenhue::shared ALIAS evenhue_shared)

# Installed files find each other by relative paths, since `cmake --install` may choose the prefix.
file(RELATIVE_PATH libdir_to_includedir
  "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" system_flags)
configure_file(cmake/evenhue.pc.in evenhue.pc @ONLY)
configure_file(cmake/evenhue-config.cmake.in evenhue-config.cmake @ONLY)
write_basic_package_version_file(evenhue-config-version.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS evenhue_shared)
install(FILES "${archive}" TYPE LIB)
install(FILES "${root}/include/evenhue.h" "${root}/include/evenhue.hpp" TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/evenhue.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES
  "${PROJECT_BINARY_DIR}/evenhue-config.cmake" "${PROJECT_BINARY_DIR}/evenhue-config-version.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/evenhue")
