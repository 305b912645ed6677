#include <map>
#include <random>

#include <catch2/catch.hpp>

#include "harness/support/files.hpp"
#include "tools/packer/packer.hpp"

using namespace kernalkit;
using Catch::Contains;

namespace {

// Packs, checks that nothing overlaps or leaves the ROM, and returns the addresses by name.
std::map<std::string, int> packed(const std::string& facts, const std::string& layout = "") {
    std::map<std::string, int> addresses;
    int next = 0xE000;
    bool overlap = false;
    for (const MapEntry& entry : pack(parse_routines(facts, "demo", "facts"), parse_layout(layout, "layout"), 3)) {
        overlap = overlap || entry.address < next;
        next = entry.address + entry.size;
        addresses[entry.routine] = entry.address;
    }
    if (overlap || next > 0x10000) throw std::logic_error("routines overlap");
    return addresses;
}

std::string routine(const std::string& name, int size, const std::string& more = "") {
    return "routine " + name + "\n" + more + "\nsize " + std::to_string(size) + "\n";
}

}  // namespace

TEST_CASE("a pinned entry fixes its routine and those that it runs through") {
    auto at = packed(routine("b", 5, "entry inner 2") + routine("a", 7, "falls_into b"), "$F000 inner both a test\n");
    CHECK(at["b"] == 0xEFFE);
    CHECK(at["a"] == 0xEFF7);
}

TEST_CASE("a branch is kept in reach, and timed code in one page") {
    auto at = packed(routine("first", 0xF8) + routine("last", 3) + routine("brancher", 10, "branch last 10") +
                         routine("timed", 250, "same_page 0 249"),
                     "$E000 first both a test\n$FF00 last both a test\n");
    CHECK(std::abs(at["last"] - (at["brancher"] + 10)) <= 128);
    CHECK(at["timed"] >> 8 == (at["timed"] + 249) >> 8);
}

TEST_CASE("pieces cut from the gaps are packed back with few bytes to spare, the same way each time") {
    std::mt19937 random(GENERATE(1, 2, 3));
    std::string facts;
    std::string layout;
    for (int page = 0xE0; page <= 0xFF; ++page) {
        const std::string pin = "pin" + std::to_string(page);
        facts += routine(pin, 100);
        layout +=
            "$" + std::string{"EF"[page / 16 - 14], "0123456789ABCDEF"[page % 16]} + "00 " + pin + " both a test\n";
        for (int left = page % 4 == 0 ? 155 : 156; left > 0;) {
            const int size = std::min<int>(left, 5 + random() % 60);
            facts += routine(pin + "_" + std::to_string(left), size);
            left -= size;
        }
    }
    CHECK(packed(facts, layout) == packed(facts, layout));
}

TEST_CASE("the packer says what does not fit") {
    CHECK_THROWS_WITH(packed(routine("a", 8000) + routine("b", 200)), Contains("8 bytes too many") && Contains("demo"));
    CHECK_THROWS_WITH(packed(routine("a", 20) + routine("b", 1), "$E000 a both x\n$E010 b both x\n"),
                      Contains("a runs 4 bytes into b"));
    CHECK_THROWS_WITH(packed(routine("a", 4), "$FFFE a both x\n"), Contains("2 bytes past the end"));
    CHECK_THROWS_WITH(packed(routine("a", 9, "entry b 3"), "$E000 a both x\n$E004 b both x\n"),
                      Contains("puts it at $E003"));
    CHECK_THROWS_WITH(packed(routine("a", 5000) + routine("b", 1), "$F000 b both x\n"), Contains("split it"));
    CHECK_THROWS_WITH(
        packed(routine("a", 3000) + routine("b", 3000) + routine("c", 2000) + routine("p", 1), "$F000 p both x\n"),
        Contains("too small for"));
    CHECK_THROWS_WITH(packed(routine("a", 2, "branch b 2") + routine("b", 1), "$E000 a both x\n$F000 b both x\n"),
                      Contains("the branch in a cannot reach b"));
}

TEST_CASE("the packer names what is wrong with its input") {
    CHECK_THROWS_WITH(packed("", "$E000 nobody both x\n"), Contains("nobody"));
    CHECK_THROWS_WITH(packed(routine("a", 1) + routine("a", 1)), Contains("defined twice"));
    CHECK_THROWS_WITH(packed(routine("a", 1, "falls_into a")), Contains("circle"));
    CHECK_THROWS_WITH(packed(routine("a", 1, "falls_into z")), Contains("not a routine"));
    CHECK_THROWS_WITH(packed("size 3\n"), Contains("facts:1"));
    CHECK_THROWS_WITH(packed("", "# note\n$1000 a both x\n"), Contains("layout:2") && Contains("$E000 to $FFFF"));
    CHECK_THROWS_WITH(packed("", "$E000 a neither x\n"), Contains("third column"));
    CHECK_THROWS_WITH(packed("", "$E000 a both\n"), Contains("say what"));
}

TEST_CASE("a miss tells the whole shortage, and which gaps stay unused") {
    // Overflowing the small gap by one byte would be a nearer miss, but no help to anybody.
    const std::string facts = routine("first", 10) + routine("second", 10) + routine("a", 11) + routine("b", 8160);
    CHECK_THROWS_WITH(packed(facts, "$E000 first both x\n$E014 second both x\n"),
                      Contains("is 9 too small") && Contains("10 of the 10 bytes between first and second are unused"));
}
