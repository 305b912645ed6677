// Commodore's tape format (docs/tape.md), from files to blocks to pulses and back. It shares nothing with the ROM.
#pragma once

#include <string>
#include <vector>

#include "harness/devices/tape/tap_file.hpp"

namespace kernalkit {

enum class BlockType : std::uint8_t { relocatable = 1, data = 2, absolute = 3, data_header = 4, end_of_tape = 5 };

inline constexpr std::size_t tape_buffer_size = 192;
inline constexpr std::size_t longest_tape_name = tape_buffer_size - 5;
inline constexpr int countdown_size = 9;

// Far less than a KERNAL writes, yet enough for stock's reader, which waits for the motor first.
inline constexpr std::size_t brief_leader = 1500;

// Damage to some bytes of one copy of a block.
struct TapeFlaw {
    enum class Kind {
        dropout,   // no edges, for as long as the bytes would have taken
        noise,     // short and medium pulses at random, likewise
        one_bit,   // bit 0 is wrong, which parity shows
        two_bits,  // bits 0 and 1 are wrong, which only the checksum shows
        cut,       // the bytes and their time are gone
    };
    Kind kind = Kind::dropout;
    int copy = 1;
    int at = 0;  // 0 is the payload's first byte; the countdown lies before it, the checksum after the last
    int count = 1;
};

struct TapeBlock {
    Bytes payload;
    std::size_t leader = brief_leader;  // pulses
    std::vector<TapeFlaw> flaws = {};
    bool end_markers = true;
};
using TapeBlocks = std::vector<TapeBlock>;

struct PulseLengths {
    std::uint32_t short_pulse = 384;
    std::uint32_t medium_pulse = 528;
    std::uint32_t long_pulse = 688;
};

// A name may fill the header, and so carry code. One longer than longest_tape_name is cut.
TapeBlock header_block(BlockType type, std::uint16_t start, std::uint16_t end, const Bytes& name);
TapeBlocks program_blocks(BlockType type, std::uint16_t start, const Bytes& name, const Bytes& content);
// The last block is filled up with spaces after the zero that ends the file.
TapeBlocks data_file_blocks(const Bytes& name, const Bytes& content);

Pulses encode_tape(const TapeBlocks& blocks, const PulseLengths& lengths = {});

struct DecodedTape {
    TapeBlocks blocks;  // those before the fault
    std::string fault;  // empty if there is none
};

// Strict, since it judges writers: from a block's first marker to its last, every pulse must be right.
DecodedTape decode_tape(const Pulses& pulses);

}  // namespace kernalkit
