# c128.lib: the calls of asm/c128, for programs to link with.

find_program(AR65 ar65 REQUIRED)

file(GLOB library_sources CONFIGURE_DEPENDS asm/c128/*.s)
foreach(source ${library_sources})
    get_filename_component(name ${source} NAME_WE)
    add_custom_command(OUTPUT c128_${name}.o
        COMMAND ${CA65} -I ${PROJECT_SOURCE_DIR}/asm/include -o c128_${name}.o ${source}
        DEPENDS ${source} ${rom_includes})
    list(APPEND library_objects c128_${name}.o)
endforeach()
add_custom_command(OUTPUT ${KERNALKIT_OUT}/c128.lib
    COMMAND ${CMAKE_COMMAND} -E rm -f ${KERNALKIT_OUT}/c128.lib
    COMMAND ${AR65} r ${KERNALKIT_OUT}/c128.lib ${library_objects}
    DEPENDS ${library_objects})
add_custom_target(library ALL DEPENDS ${KERNALKIT_OUT}/c128.lib)
