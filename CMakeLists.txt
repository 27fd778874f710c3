# Lets FetchContent and add_subdirectory take the project's root. The build is in ffi/.
cmake_minimum_required(VERSION 3.20)
project(evenhue_root LANGUAGES C)
add_subdirectory(ffi)
