# The two ROM images: assemble, pack, link.

file(GLOB rom_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} kernal/*/*.s)
file(GLOB rom_includes CONFIGURE_DEPENDS kernal/*.inc kernal/*/*.inc asm/include/*.inc)

# add_rom(NAME IMAGE MODULE_LEFT_OUT CA65_FLAGS...): NAME.rom, with NAME.map, NAME.labels and NAME.dbg.
# The last has objects of its own, since -g would fill NAME.labels with local labels.
function(add_rom name image left_out)
    set(work ${PROJECT_BINARY_DIR}/${name}.parts)
    set(out ${KERNALKIT_OUT}/${name})
    list(FILTER rom_sources EXCLUDE REGEX "^kernal/${left_out}/")
    foreach(source ${rom_sources})
        string(REGEX REPLACE "^kernal/(.*)\\.s$" "${work}/\\1" part ${source})
        get_filename_component(folder ${part} DIRECTORY)
        file(MAKE_DIRECTORY ${folder})
        add_custom_command(OUTPUT ${part}.o ${part}.debug.o ${part}.facts
            COMMAND ${CA65} ${ARGN} -I kernal -I asm/include -o ${part}.o ${source} > ${part}.facts
            COMMAND ${CA65} ${ARGN} -I kernal -I asm/include -g -o ${part}.debug.o ${source} > /dev/null
            DEPENDS ${PROJECT_SOURCE_DIR}/${source} ${rom_includes}
            WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
            COMMENT "Assembling ${source} for ${name}.rom")
        list(APPEND objects ${part}.o)
        list(APPEND debug_objects ${part}.debug.o)
        list(APPEND facts ${part}.facts)
    endforeach()
    add_custom_command(OUTPUT ${out}.rom ${out}.map ${out}.labels ${out}.dbg
        COMMAND packer ${image} rom-layout.cfg ${work}/link.cfg ${out}.map ${facts}
        COMMAND ${LD65} -C ${work}/link.cfg -Ln ${out}.labels -o ${out}.rom ${objects}
        COMMAND ${LD65} -C ${work}/link.cfg --dbgfile ${out}.dbg -o ${work}/debug.rom ${debug_objects}
        DEPENDS packer ${PROJECT_SOURCE_DIR}/rom-layout.cfg ${objects} ${facts}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
        COMMENT "Packing and linking ${name}.rom")
endfunction()

add_rom(kernal default disk)
add_rom(kernal-disk disk tape -D DISK_IMAGE)
add_custom_target(rom ALL DEPENDS ${KERNALKIT_OUT}/kernal.rom ${KERNALKIT_OUT}/kernal-disk.rom)
