# Cargo builds one static library, and the shared library is linked from it. The targets are
# evenhue::evenhue, which is static, and evenhue::shared. docs/c.md lists the options.
cmake_minimum_required(VERSION 3.20)

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)
file(STRINGS "${root}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(evenhue VERSION ${version} LANGUAGES C)

set(top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR OR CMAKE_SOURCE_DIR STREQUAL root)
  set(top_level ON)
endif()
if(CMAKE_SYSTEM_NAME MATCHES "^Generic")
  set(bare_metal ON)
  set(features panic-handler,graph)
  set(profile firmware)
else()
  set(bare_metal OFF)
  set(features default)
  set(profile c-library)
endif()

find_program(EVENHUE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH REQUIRED)
set(EVENHUE_CARGO_FLAGS "" CACHE STRING "A list of further arguments for Cargo")
set(EVENHUE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
set(EVENHUE_RUST_TARGET "" CACHE STRING "Rust's name of the target, when cross-compiling")
set(EVENHUE_FEATURES ${features} CACHE STRING "The features of evenhue-ffi, with commas between")
set(EVENHUE_PROFILE ${profile} CACHE STRING "The Cargo profile: c-library or firmware")
option(EVENHUE_INSTALL "Install the library with this project" ${top_level})

if(CMAKE_CROSSCOMPILING AND NOT EVENHUE_RUST_TARGET)
  message(FATAL_ERROR "Set EVENHUE_RUST_TARGET to the target's name in `rustc --print target-list`")
endif()

set(definitions "")
if(NOT EVENHUE_FEATURES MATCHES "(^|,)(default|std)(,|$)")
  set(definitions EVENHUE_NO_STD)
endif()
if(bare_metal)
  set(system_libraries "")
elseif(WIN32)
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp advapi32 bcrypt)
else()
  set(system_libraries m pthread ${CMAKE_DL_LIBS})
endif()

# The archive is one object, so a program gets all of it unless unused sections are collected.
if(MSVC)
  set(collect /OPT:REF)
elseif(APPLE)
  set(collect -dead_strip)
else()
  set(collect --gc-sections)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${root}/include/evenhue.h")
file(STRINGS "${root}/include/evenhue.h" declarations REGEX "^(evenhue_status |const char \\*)evenhue_")
string(REGEX MATCHALL "evenhue_[a-z0-9_]+\\(" functions "${declarations}")
string(REPLACE "(" "" functions "${functions}")

set(built "${EVENHUE_CARGO_TARGET_DIR}/${EVENHUE_RUST_TARGET}/${EVENHUE_PROFILE}")
if(MSVC)
  string(APPEND built /evenhue_ffi.lib)
  set(archive_name evenhue_static.lib)
else()
  string(APPEND built /libevenhue_ffi.a)
  set(archive_name libevenhue.a)
endif()
set(archive "${PROJECT_BINARY_DIR}/${archive_name}")
set(finished "${PROJECT_BINARY_DIR}/finished.a")
include(cmake/finish.cmake)

# Cargo knows what is stale, so it runs every time.
add_custom_target(evenhue_cargo ALL
  COMMAND "${EVENHUE_CARGO}" rustc --locked --package evenhue-ffi --crate-type staticlib
          --profile ${EVENHUE_PROFILE} --no-default-features "--features=${EVENHUE_FEATURES}"
          --target-dir "${EVENHUE_CARGO_TARGET_DIR}" ${EVENHUE_CARGO_FLAGS}
          $<$<BOOL:${EVENHUE_RUST_TARGET}>:--target=${EVENHUE_RUST_TARGET}>
  ${finish}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${finished}" "${archive}"
  BYPRODUCTS "${archive}" "${finished}"
  WORKING_DIRECTORY "${root}"
  COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)

add_library(evenhue_static INTERFACE)
add_dependencies(evenhue_static evenhue_cargo)
target_include_directories(evenhue_static INTERFACE "${root}/include")
target_compile_definitions(evenhue_static INTERFACE ${definitions})
target_link_libraries(evenhue_static INTERFACE "${archive}" ${system_libraries})
target_link_options(evenhue_static INTERFACE "LINKER:${collect}")
add_library(evenhue::evenhue ALIAS evenhue_static)

if(NOT bare_metal)
  include(cmake/shared.cmake)
endif()
if(EVENHUE_INSTALL)
  include(cmake/install.cmake)
endif()
