# A user's project. `.ci/c` copies it out of the checkout, with the examples, and builds it against
# the installed library, or against the source if SUBDIRECTORY or FETCH names it.
cmake_minimum_required(VERSION 3.20)
project(outside C CXX)

if(SUBDIRECTORY)
  add_subdirectory(${SUBDIRECTORY} evenhue)
elseif(FETCH)
  include(FetchContent)
  FetchContent_Declare(evenhue SOURCE_DIR ${FETCH})
  FetchContent_MakeAvailable(evenhue)
else()
  find_package(evenhue 0.1 REQUIRED)
endif()
find_package(OpenMP REQUIRED)

add_executable(count_paths count_paths.c)
target_link_libraries(count_paths evenhue::evenhue)
install(TARGETS count_paths)

add_executable(host host.c)
target_link_libraries(host evenhue::evenhue)

add_executable(set_packing set_packing.cpp)
target_link_libraries(set_packing evenhue::shared OpenMP::OpenMP_CXX)
target_compile_features(set_packing PRIVATE cxx_std_17)
