# A user's project. `.ci/c` copies it out of the checkout, with the examples, and builds it against
# the installed library, or against the source if EVENHUE_SOURCE is set.
cmake_minimum_required(VERSION 3.20)
project(outside C CXX)

if(EVENHUE_SOURCE)
  add_subdirectory(${EVENHUE_SOURCE}/ffi evenhue)
else()
  find_package(evenhue 0.1 REQUIRED)
endif()
find_package(OpenMP REQUIRED)

add_executable(count_paths count_paths.c)
target_link_libraries(count_paths evenhue::evenhue)

add_executable(set_packing set_packing.cpp)
target_link_libraries(set_packing evenhue::shared OpenMP::OpenMP_CXX)
target_compile_features(set_packing PRIVATE cxx_std_17)
