# Gives stiffbench::stiffbench, the shared library, and stiffbench::static.
include(${CMAKE_CURRENT_LIST_DIR}/stiffbenchTargets.cmake)
