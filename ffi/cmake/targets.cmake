# Sets `rust_targets` to what Cargo builds for: one target, or one for each architecture of macOS.
#
# Cargo is always told its target. Otherwise its environment or its configuration could choose
# another, and the archive would not be where this build looks for it.

# Like CC, the variable is read once.
if(NOT EVENHUE_RUST_TARGET AND NOT "$ENV{CARGO_BUILD_TARGET}" MATCHES "^(host-tuple)?$")
  set_property(CACHE EVENHUE_RUST_TARGET PROPERTY VALUE "$ENV{CARGO_BUILD_TARGET}")
  set(EVENHUE_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}")
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Darwin" AND CMAKE_OSX_ARCHITECTURES)
  list(TRANSFORM CMAKE_OSX_ARCHITECTURES APPEND -apple-darwin OUTPUT_VARIABLE rust_targets)
  list(TRANSFORM rust_targets REPLACE "^arm64-" "aarch64-")
  if(EVENHUE_RUST_TARGET AND NOT EVENHUE_RUST_TARGET IN_LIST rust_targets)
    message(FATAL_ERROR "EVENHUE_RUST_TARGET is ${EVENHUE_RUST_TARGET}, but CMAKE_OSX_ARCHITECTURES "
      "asks for ${rust_targets}. Clear one of them, and CARGO_BUILD_TARGET if it is set")
  endif()
elseif(EVENHUE_RUST_TARGET)
  set(rust_targets "${EVENHUE_RUST_TARGET}")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "Set EVENHUE_RUST_TARGET to the target's name in `rustc --print target-list`")
else()
  execute_process(COMMAND "${EVENHUE_CARGO}" -vV WORKING_DIRECTORY "${root}" OUTPUT_VARIABLE about)
  if(NOT about MATCHES "host: ([^\r\n]+)")
    message(FATAL_ERROR "`${EVENHUE_CARGO} -vV` names no host. Set EVENHUE_RUST_TARGET")
  endif()
  set(rust_targets "${CMAKE_MATCH_1}")
  # Windows has two kinds of toolchain, and the C compiler's need not be Rust's default.
  if(MINGW)
    string(REGEX REPLACE "-msvc$" "-gnu" rust_targets "${rust_targets}")
  elseif(has_msvc_linker)
    string(REGEX REPLACE "-gnu(llvm)?$" "-msvc" rust_targets "${rust_targets}")
  endif()
endif()
