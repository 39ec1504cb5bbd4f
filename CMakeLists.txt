cmake_minimum_required(VERSION 3.18)
project(stiffbench VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(SB_WERROR "Treat warnings as errors" OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
  -Wvla -Wformat=2 -Wundef -Wcast-qual -Wfloat-conversion -Wno-psabi -fno-math-errno
  $<$<BOOL:${SB_WERROR}>:-Werror>)
add_compile_definitions(_POSIX_C_SOURCE=200809L)

find_package(LAPACK REQUIRED)
find_path(KLU_INCLUDE_DIR klu.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(KLU_LIBRARY klu REQUIRED)
find_package(GSL REQUIRED)
find_library(CJSON_LIBRARY cjson REQUIRED)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS solvers/*.c)
list(FILTER library_sources EXCLUDE REGEX "/solvers/peers/")
add_library(stiffbench_static STATIC ${library_sources})
target_include_directories(stiffbench_static PUBLIC solvers/include .)
target_include_directories(stiffbench_static SYSTEM PRIVATE ${KLU_INCLUDE_DIR})
target_link_libraries(stiffbench_static PUBLIC LAPACK::LAPACK ${KLU_LIBRARY} m)

# Until every method has landed, the registry takes those whose file exists.
foreach(source IN LISTS library_sources)
  get_filename_component(stem ${source} NAME_WE)
  set_property(SOURCE solvers/registry.c APPEND PROPERTY COMPILE_DEFINITIONS SB_HAVE_${stem})
endforeach()

# Writes <table>.inc with one line SB_ENTRY(name) for each file or folder that the pattern matches,
# so that a new command, paper or problem touches no shared file.
function(sb_list_entries table pattern)
  file(GLOB paths CONFIGURE_DEPENDS ${pattern})
  set(lines "")
  foreach(path IN LISTS paths)
    get_filename_component(name ${path} NAME_WE)
    string(APPEND lines "SB_ENTRY(${name})\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${table}.inc CONTENT "${lines}")
endfunction()
sb_list_entries(commands tools/commands/*.c)
sb_list_entries(papers bench/papers/*)
sb_list_entries(problems testset/problems/*.c)

file(GLOB_RECURSE harness_sources CONFIGURE_DEPENDS testset/*.c bench/*.c)
add_library(stiffbench_harness STATIC ${harness_sources} solvers/support/message.c)
target_include_directories(stiffbench_harness PUBLIC ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(stiffbench_harness PUBLIC stiffbench_static GSL::gsl ${CJSON_LIBRARY}
  ${CMAKE_DL_LIBS})

file(GLOB_RECURSE tool_sources CONFIGURE_DEPENDS tools/*.c)
if(EXISTS ${PROJECT_SOURCE_DIR}/tools/main.c)
  add_executable(stiffbench ${tool_sources})
  target_link_libraries(stiffbench PRIVATE stiffbench_harness)
endif()

enable_testing()
file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC stiffbench_harness ${CMOCKA_LIBRARY})
target_compile_definitions(test_support PUBLIC SB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SB_PROGRAM="${PROJECT_BINARY_DIR}/stiffbench")
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
