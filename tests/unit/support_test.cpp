#include <catch2/catch.hpp>

#include "harness/support/rom_file.hpp"
#include "harness/support/rom_map.hpp"
#include "tests/scratch_folder.hpp"

using namespace kernalkit;
using Catch::Contains;
namespace fs = std::filesystem;

TEST_CASE("a ROM is read bare, with a load address, or out of a dump with BASIC") {
    const ScratchFolder folder;
    const Bytes basic(rom_size, 'B');
    const Bytes kernal(rom_size, 'K');
    const bool with_address = GENERATE(false, true);
    const bool with_basic = GENERATE(false, true);
    Bytes content = kernal;
    if (with_basic) content.insert(content.begin(), basic.begin(), basic.end());
    if (with_address) content.insert(content.begin(), {0x00, 0xE0});
    const fs::path file = folder / "mon noyau é.ROM";
    write_file_atomically(file, content);
    CHECK(load_kernal(file) == kernal);
    CHECK(load_basic(file) == (with_basic ? basic : kernal));
}

TEST_CASE("a file that cannot be used is named, with the cause") {
    const ScratchFolder folder;
    write_file_atomically(folder / "short.rom", "abc");
    CHECK_THROWS_WITH(load_kernal(folder / "short.rom"), Contains("short.rom: has 3 bytes"));
    CHECK_THROWS_WITH(load_kernal(folder / "none.rom"), Contains("none.rom: cannot read"));
    CHECK_THROWS_WITH(read_file(folder / ""), Contains("Is a directory"));
    CHECK_THROWS_WITH(read_file(folder / "short.rom", 2), Contains("limit of 2 bytes"));
    CHECK_THROWS_WITH(write_file_atomically(folder / "no/where", "x"), Contains("where: cannot write"));
    CHECK_THROWS_WITH(load_rom_map(folder / "short.rom"), Contains("short.rom: line 1"));
}

TEST_CASE("writing replaces a file through its link, with its permissions, and leaves nothing else") {
    const ScratchFolder folder;
    write_file_atomically(folder / "disk", "old");
    fs::permissions(folder / "disk", fs::perms::owner_all);
    fs::create_symlink("disk", folder / "link");
    write_file_atomically(folder / "link", "new");
    CHECK(read_text_file(folder / "disk") == "new");
    CHECK(fs::status(folder / "disk").permissions() == fs::perms::owner_all);
    CHECK(std::distance(fs::directory_iterator(folder / ""), {}) == 2);
}
