# Defines the target evenhue_cargo, which makes `archive` from what Cargo builds.

# Cargo's archive defines Rust's runtime, and math functions such as sqrt that would replace the
# program's. So what our functions need is linked into one object, whose other symbols become local.
# This adds the commands that do so to `commands`.
function(evenhue_finish rust_target built finished)
  # Firmware may have no C library, and then takes memcpy and its like from the archive. On Windows,
  # MSVC has no partial links, and MinGW's fail on thread-local data.
  if(bare_metal OR WIN32)
    set(commands ${commands} COMMAND "${CMAKE_COMMAND}" -E copy "${built}" "${finished}" PARENT_SCOPE)
    return()
  endif()

  set(object "${PROJECT_BINARY_DIR}/evenhue.o")
  separate_arguments(target_flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
  list(FILTER target_flags INCLUDE REGEX "^(-m(32|64|x32|abi=.*)|--target=.*)$")
  if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
    list(APPEND target_flags "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
  endif()
  list(APPEND commands COMMAND "${CMAKE_C_COMPILER}" ${target_flags} -r -nostdlib -o "${object}")

  if(APPLE)
    string(REGEX MATCH "^[^-]+" architecture "${rust_target}")
    string(REPLACE aarch64 arm64 architecture "${architecture}")
    list(APPEND commands -arch ${architecture}
      "-Wl,-force_load,${built}" "-Wl,-exported_symbol,_evenhue_*")
  else()
    # Without its section groups, the object keeps its own copy of what another Rust library has too.
    # The debugging data is that of Rust's own library, and would be three quarters of a program.
    list(TRANSFORM functions PREPEND "-Wl,-u," OUTPUT_VARIABLE wanted)
    list(APPEND commands ${wanted} "${built}"
      COMMAND "${CMAKE_OBJCOPY}" --strip-debug --wildcard "--keep-global-symbol=evenhue_*"
              --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "${object}")
  endif()
  set(commands ${commands}
    COMMAND "${CMAKE_COMMAND}" -E rm -f "${finished}"
    COMMAND "${CMAKE_AR}" rcs "${finished}" "${object}" PARENT_SCOPE)
endfunction()

if(rust_targets MATCHES "-msvc$")
  set(built_name evenhue_ffi.lib)
  set(archive_name evenhue_static.lib)
else()
  set(built_name libevenhue_ffi.a)
  set(archive_name libevenhue.a)
endif()
set(archive "${PROJECT_BINARY_DIR}/${archive_name}")

string(REGEX REPLACE "^(dev|test)$" debug profile_folder "${EVENHUE_PROFILE}")
string(REGEX REPLACE "^bench$" release profile_folder "${profile_folder}")
set(cargo "${EVENHUE_CARGO}")
if(CMAKE_SYSTEM_NAME STREQUAL "Darwin" AND CMAKE_OSX_DEPLOYMENT_TARGET)
  list(PREPEND cargo "${CMAKE_COMMAND}" -E env "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()

set(commands "")
set(finished_archives "")
foreach(rust_target IN LISTS rust_targets)
  string(REGEX REPLACE "^(.*/)?([^/]+)\\.json$" "\\2" target_folder "${rust_target}")
  set(built "${EVENHUE_CARGO_TARGET_DIR}/${target_folder}/${profile_folder}/${built_name}")
  set(finished "${PROJECT_BINARY_DIR}/${target_folder}.a")
  # Cargo puts its archive back even if nothing changed. So one that it did not make is never linked.
  list(APPEND commands
    COMMAND "${CMAKE_COMMAND}" -E rm -f "${built}"
    COMMAND ${cargo} rustc --locked --package evenhue-ffi --crate-type staticlib
            --profile ${EVENHUE_PROFILE} --no-default-features "--features=${EVENHUE_FEATURES}"
            --target-dir "${EVENHUE_CARGO_TARGET_DIR}" ${EVENHUE_CARGO_FLAGS} "--target=${rust_target}")
  evenhue_finish("${rust_target}" "${built}" "${finished}")
  list(APPEND finished_archives "${finished}")
endforeach()

if(NOT finished STREQUAL finished_archives)
  find_program(EVENHUE_LIPO lipo REQUIRED)
  set(finished "${PROJECT_BINARY_DIR}/universal.a")
  list(APPEND commands COMMAND "${EVENHUE_LIPO}" -create ${finished_archives} -output "${finished}")
  list(APPEND finished_archives "${finished}")
endif()

# Cargo knows what is stale, so it runs every time.
add_custom_target(evenhue_cargo ALL ${commands}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${finished}" "${archive}"
  BYPRODUCTS "${archive}" ${finished_archives}
  WORKING_DIRECTORY "${root}"
  COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)
