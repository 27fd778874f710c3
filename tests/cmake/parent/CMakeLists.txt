# A project that holds evenhue as a subdirectory, and exports static libraries that link it.
cmake_minimum_required(VERSION 3.20)
project(parent C)

set(EVENHUE_FEATURES families)
add_subdirectory(../../.. evenhue)

add_library(on_static STATIC library.c)
target_link_libraries(on_static PRIVATE evenhue::evenhue)
add_library(on_shared STATIC library.c)
target_link_libraries(on_shared PRIVATE evenhue::shared)

install(TARGETS on_static on_shared EXPORT parent)
install(EXPORT parent NAMESPACE parent:: DESTINATION lib/cmake/parent)
export(EXPORT parent NAMESPACE parent::)
file(CONFIGURE OUTPUT parent-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
find_dependency(evenhue)
include("${CMAKE_CURRENT_LIST_DIR}/parent.cmake")
]])
install(FILES "${PROJECT_BINARY_DIR}/parent-config.cmake" DESTINATION lib/cmake/parent)
