set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

set(SB_CODE_FLAGS -fno-math-errno)
if(SB_SANITIZE)
  list(APPEND SB_CODE_FLAGS -fsanitize=${SB_SANITIZE} -fno-sanitize-recover=all
    -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SB_SANITIZE})
  # Instrumentation hides the ranges of values from GCC. The plain build keeps this warning.
  add_compile_options($<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>)
endif()

add_compile_options(${SB_CODE_FLAGS} -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes
  -Wmissing-prototypes -Wvla -Wformat=2 -Wundef -Wcast-qual -Wfloat-conversion -Wno-psabi
  $<$<BOOL:${SB_WERROR}>:-Werror>
  $<$<CONFIG:>:-O3>) # inside a project that chose no build type
add_compile_definitions(_POSIX_C_SOURCE=200809L)

# Stops at a missing dependency, and names the package that has it.
function(sb_require found what package)
  if(NOT found)
    message(FATAL_ERROR "${what} is missing. Debian has it in ${package}. ${ARGN}")
  endif()
endfunction()
