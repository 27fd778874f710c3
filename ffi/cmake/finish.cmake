# Sets `finish` to the commands that make the archive `finished` from Cargo's archive, `built`.
#
# Cargo's archive defines Rust's runtime, and math functions such as sqrt that would replace the
# program's. So what our functions need is linked into one object, whose other symbols become local.

# Firmware may have no C library, and then takes memcpy and its like from the archive. On Windows,
# MSVC has no partial links, and MinGW's fail on thread-local data.
if(bare_metal OR WIN32)
  set(finish COMMAND "${CMAKE_COMMAND}" -E copy "${built}" "${finished}")
  return()
endif()

set(object "${PROJECT_BINARY_DIR}/evenhue.o")
separate_arguments(target_flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
list(FILTER target_flags INCLUDE REGEX "^(-m(32|64|x32|abi=.*)|--target=.*)$")
if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILE_OPTIONS_TARGET)
  list(APPEND target_flags "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
list(TRANSFORM functions PREPEND "-Wl,-u," OUTPUT_VARIABLE wanted)
set(finish COMMAND "${CMAKE_C_COMPILER}" ${target_flags} -r -nostdlib -o "${object}")

if(APPLE)
  list(APPEND finish "-Wl,-force_load,${built}" "-Wl,-exported_symbol,_evenhue_*")
else()
  # Without its section groups, the object keeps its own copy of what another Rust library has too.
  # The debugging data is that of Rust's own library, and would be three quarters of a program.
  list(APPEND finish ${wanted} "${built}"
    COMMAND "${CMAKE_OBJCOPY}" --strip-debug --wildcard "--keep-global-symbol=evenhue_*"
            --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "${object}")
endif()
list(APPEND finish
  COMMAND "${CMAKE_COMMAND}" -E rm -f "${finished}"
  COMMAND "${CMAKE_AR}" rcs "${finished}" "${object}")
