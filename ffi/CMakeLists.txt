# Cargo builds one static library, and the shared library is linked from it. The targets are
# evenhue::evenhue, which is static, and evenhue::shared. docs/c.md lists the options.
# From 3.21 on, a parent may set them as plain variables.
cmake_minimum_required(VERSION 3.20...3.21)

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
set(EVENHUE_FEATURES ${features} CACHE STRING
  "The features of evenhue-ffi, with commas between; `families` is all but graphs")
set(EVENHUE_PROFILE ${profile} CACHE STRING "The Cargo profile: c-library or firmware")
option(EVENHUE_INSTALL "Install the library with this project" ${top_level})

# clang can take MSVC's linker without its flags, and then MSVC is not set.
set(has_msvc_linker OFF)
if(MSVC OR CMAKE_C_SIMULATE_ID STREQUAL "MSVC")
  set(has_msvc_linker ON)
endif()
include(cmake/targets.cmake)

string(REGEX REPLACE "[, ]+" ";" features "${EVENHUE_FEATURES}")
set(definitions EVENHUE_NO_STD)
if("default" IN_LIST features OR "families" IN_LIST features OR "std" IN_LIST features)
  set(definitions "")
endif()
set(has_graph OFF)
set(header "${root}/include/evenhue_families.h")
if("default" IN_LIST features OR "graph" IN_LIST features)
  set(has_graph ON)
  set(header "${root}/include/evenhue.h")
endif()

if(bare_metal)
  set(system_libraries "")
elseif(WIN32)
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp advapi32 bcrypt)
elseif(rust_targets MATCHES "-android")
  # Its threads are in the C library.
  set(system_libraries m dl log)
else()
  set(system_libraries m pthread ${CMAKE_DL_LIBS})
endif()

# The archive is one object, so a program gets all of it unless unused sections are collected.
if(has_msvc_linker)
  set(collect /OPT:REF)
elseif(APPLE)
  set(collect -dead_strip)
else()
  set(collect --gc-sections)
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}" "${root}/Cargo.toml")
file(STRINGS "${header}" declarations REGEX "^(evenhue_status |const char \\*)evenhue_")
string(REGEX MATCHALL "evenhue_[a-z0-9_]+\\(" functions "${declarations}")
string(REPLACE "(" "" functions "${functions}")
include(cmake/archive.cmake)

# As an imported target, it keeps this name in whatever a parent project exports.
add_library(evenhue::evenhue STATIC IMPORTED GLOBAL)
add_dependencies(evenhue::evenhue evenhue_cargo)
set_target_properties(evenhue::evenhue PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${root}/include"
  INTERFACE_COMPILE_DEFINITIONS "${definitions}"
  INTERFACE_LINK_OPTIONS "LINKER:${collect}"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")
add_library(evenhue_static ALIAS evenhue::evenhue)

if(NOT bare_metal)
  include(cmake/shared.cmake)
endif()
if(EVENHUE_INSTALL)
  include(cmake/install.cmake)
endif()
