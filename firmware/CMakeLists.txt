# The stream image, as a bare-metal project builds it. Configure it with cortex-m0.cmake.
cmake_minimum_required(VERSION 3.20)
project(stream C)

set(EVENHUE_FEATURES panic-handler CACHE STRING "Descriptors and streams need no more")
add_subdirectory(.. evenhue)

add_executable(stream.elf c/stream.c c/microbit.c c/known_answers.c)
target_link_libraries(stream.elf evenhue::evenhue)
target_compile_definitions(stream.elf PRIVATE BYTE_COLORS)
target_compile_options(stream.elf PRIVATE -std=c99 -pedantic -Wall -Wextra -Werror -Os
  -ffreestanding -ffunction-sections -Wa,-I${PROJECT_SOURCE_DIR}/../tests/data)
target_link_options(stream.elf PRIVATE -nostdlib -T ${PROJECT_SOURCE_DIR}/c/microbit.ld -Wl,-z,noexecstack)
