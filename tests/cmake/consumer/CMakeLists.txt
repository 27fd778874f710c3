# A user of the installed parent, which ships the shared library with its program.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

find_package(evenhue 0.1 REQUIRED COMPONENTS families ${COMPONENT})
find_package(evenhue 0.1.0 REQUIRED)
find_package(parent REQUIRED)

file(CONFIGURE OUTPUT main.c CONTENT "int families_work(void);\nint main(void) { return !families_work(); }\n")
foreach(kind static shared)
  add_executable(${kind} "${PROJECT_BINARY_DIR}/main.c")
  target_link_libraries(${kind} parent::on_${kind})
endforeach()

set_target_properties(shared PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
install(TARGETS static shared)
install(IMPORTED_RUNTIME_ARTIFACTS evenhue::shared DESTINATION lib)
