cmake_minimum_required(VERSION 3.21)
project(stiffbench VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Solvers for stiff ODEs and DAEs, and a benchmark for them")

option(SB_BUILD_PROGRAM "Build the program too, which needs GSL and cJSON" ${PROJECT_IS_TOP_LEVEL})
option(SB_BUILD_TESTS "Build the tests, if cmocka is there" ${PROJECT_IS_TOP_LEVEL})
option(SB_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})
option(SB_WERROR "Treat warnings as errors" OFF)
set(SB_SANITIZE "" CACHE STRING "Sanitizers, as in address,undefined")

include(cmake/Flags.cmake)
include(cmake/Library.cmake)
if(SB_BUILD_PROGRAM)
  include(cmake/Sundials.cmake)
  include(cmake/Program.cmake)
  if(SB_BUILD_TESTS)
    include(cmake/Tests.cmake)
  endif()
endif()
