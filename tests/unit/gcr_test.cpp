#include "harness/devices/disk/gcr.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

using namespace kernalkit;

namespace {

DiskImage random_track(int track) {
    DiskImage disk;
    std::minstd_rand random(track);
    for (int sector = 0; sector < sectors_on_track(track); ++sector) {
        Sector contents;
        std::ranges::generate(contents, std::ref(random));
        disk.write({track, sector}, contents);
    }
    return disk;
}

}  // namespace

TEST_CASE("a header is recorded as the format describes", "[drives]") {
    DiskImage disk;
    disk.header_id = {0x30, 0x31};
    const Bytes track = encode_track(disk, 18);
    // 08 13 00 12 31 30 0F 0F, five bits a nibble, after a sync mark.
    const Bytes header{0xFF, 0xFF, 0x52, 0x57, 0x35, 0x29, 0x72, 0x9A, 0xE6, 0xA5, 0x55, 0x55};
    const auto found = std::search(track.begin(), track.end(), header.begin(), header.end());
    REQUIRE(found != track.end());
    CHECK(found - track.begin() + header.size() == gcr_place({18, 0}).header_end);
}

TEST_CASE("a track of each density is decoded again, wherever its bytes begin", "[drives]") {
    const int track = GENERATE(1, 18, 25, 35);
    const int shift = GENERATE(0, 3);
    const DiskImage original = random_track(track);
    const Bytes gcr = encode_track(original, track);
    Bytes shifted(gcr.size());
    for (std::size_t index = 0; index < gcr.size(); ++index) {
        shifted[index] = (gcr[index] << 8 | gcr[(index + 1) % gcr.size()]) >> (8 - shift);
    }
    DiskImage copy;
    decode_track(shifted, track, copy);
    CHECK(copy.to_d64() == original.to_d64());
}

TEST_CASE("a damaged sector cannot be read from its track, but its neighbours can", "[drives]") {
    const int error = GENERATE(20, 21, 22, 23, 24, 27);
    DiskImage original = random_track(1);
    original.set_damage({1, 5}, damage_from_error(error));
    DiskImage copy;
    decode_track(encode_track(original, 1), 1, copy);
    CHECK(copy.read({1, 4}) == original.read({1, 4}));
    CHECK(copy.read({1, 5}) == Sector{});
    CHECK(copy.read({1, 6}) == original.read({1, 6}));
}
