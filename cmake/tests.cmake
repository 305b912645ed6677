# What `make test` runs: the two Catch2 programs, and every script in tests/system and tests/vice.

enable_testing()
find_package(Catch2 2 REQUIRED)

add_library(test_main STATIC tests/main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2)
target_compile_options(test_main PUBLIC -O0)
target_compile_definitions(test_main PUBLIC CATCH_CONFIG_FAST_COMPILE)

foreach(kind unit system)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS tests/${kind}/*.cpp)
    add_executable(${kind}_tests ${sources})
    target_link_libraries(${kind}_tests test_main toolbox)
    add_test(NAME ${kind} COMMAND ${kind}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# A script runs in the project's root, and exits with 77 when it lacks VICE or Commodore's ROMs.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests tests/system/*.sh tests/vice/*.sh)
foreach(script ${scripts})
    string(REGEX REPLACE "\\.sh$" "" name ${script})
    add_test(NAME ${name} COMMAND bash tests/${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
