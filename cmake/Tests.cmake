# Each tests/<area>/test_<name>.c is a cmocka program, and a test of that name.

find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka (libcmocka-dev on Debian) is missing, so the tests are left out.")
  return()
endif()
find_package(Threads REQUIRED)
enable_testing()

file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC stiffbench_harness ${CMOCKA_LIBRARY} Threads::Threads)
target_compile_definitions(test_support PUBLIC SB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SB_BINARY_DIR="${PROJECT_BINARY_DIR}" SB_PROGRAM="${PROJECT_BINARY_DIR}/stiffbench"
  SB_TEST_SKIPPED=77)

function(sb_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77
    ENVIRONMENT "OPENBLAS_NUM_THREADS=1;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache")
endfunction()

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  sb_add_test(${name} ${name})
endforeach()

# sb_add_plugin(NAME SOURCE [DEFINITION...]) makes plugins/NAME.so as a user would.
function(sb_add_plugin name source)
  add_library(${name} MODULE ${source})
  set_target_properties(${name} PROPERTIES PREFIX "" C_VISIBILITY_PRESET default
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
  target_include_directories(${name} PRIVATE solvers/include)
  target_compile_definitions(${name} PRIVATE ${ARGN})
  target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Darwin>:-undefined dynamic_lookup>)
endfunction()

# An example is a plug-in, or a program that must succeed.
file(GLOB examples CONFIGURE_DEPENDS examples/*.c)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  if(name MATCHES "^(.*)_plugin$")
    sb_add_plugin(${CMAKE_MATCH_1} ${source})
  else()
    add_executable(example_${name} ${source})
    target_link_libraries(example_${name} PRIVATE stiffbench::static)
    sb_add_test(example_${name} example_${name})
  endif()
endforeach()
