# The self-test for the C64 itself: selftest.prg, selftest.d64, and selftest.txt, which lists their cases.

file(GLOB_RECURSE case_files CONFIGURE_DEPENDS tests/conformance/*.json)
set(self_test ${KERNALKIT_OUT}/selftest)
add_custom_command(OUTPUT ${self_test}.prg ${self_test}.d64 ${self_test}.txt
    COMMAND kernalkit self-test -o ${self_test}
    DEPENDS kernalkit ${KERNALKIT_OUT}/kernal.rom ${KERNALKIT_OUT}/programs/selftest_runner.prg ${case_files}
    COMMENT "Making the self-test")
add_custom_target(selftest ALL DEPENDS ${self_test}.prg)
add_dependencies(selftest rom programs)
