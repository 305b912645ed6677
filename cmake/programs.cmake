# 6502 programs that are not in the ROM: asm/programs/NAME.s becomes programs/NAME.prg, with NAME.labels.

file(MAKE_DIRECTORY ${KERNALKIT_OUT}/programs)

file(GLOB program_sources CONFIGURE_DEPENDS asm/programs/*.s)
foreach(source ${program_sources})
    get_filename_component(name ${source} NAME_WE)
    set(out ${KERNALKIT_OUT}/programs/${name})
    add_custom_command(OUTPUT ${out}.prg ${out}.labels
        COMMAND ${CA65} -t c64 -I ${PROJECT_SOURCE_DIR}/asm/include -o ${name}.prg.o ${source}
        COMMAND ${LD65} -C c64-asm.cfg -u __EXEHDR__ -Ln ${out}.labels -o ${out}.prg ${name}.prg.o c64.lib
        DEPENDS ${source} ${rom_includes})
    list(APPEND program_files ${out}.prg ${out}.labels)
endforeach()
add_custom_target(programs ALL DEPENDS ${program_files})
add_dependencies(kernalkit programs)
