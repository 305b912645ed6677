#include "harness/devices/tape/tape_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <random>
#include <stdexcept>

namespace kernalkit {
namespace {

constexpr std::uint16_t usual_buffer_address = 0x033C;
constexpr std::size_t gap_pulses = 79;  // after each copy
constexpr std::size_t least_gap_pulses = 60;
constexpr int bits_with_parity = 9;

std::uint8_t checksum(const Bytes& bytes) { return std::accumulate(bytes.begin(), bytes.end(), 0, std::bit_xor{}); }

unsigned with_odd_parity(std::uint8_t byte) { return std::popcount(byte) % 2 == 0 ? byte | 0x100U : byte; }

// All the bytes of one copy: countdown, payload, checksum.
Bytes framed(const Bytes& payload, int copy) {
    Bytes bytes;
    for (int count = countdown_size; count > 0; --count) bytes.push_back(copy == 1 ? count | 0x80 : count);
    bytes.insert(bytes.end(), payload.begin(), payload.end());
    bytes.push_back(checksum(payload));
    return bytes;
}

class Encoder {
public:
    explicit Encoder(const PulseLengths& lengths) : lengths_(lengths) {}

    void add_block(const TapeBlock& block) {
        add_leader(block.leader);
        for (const int copy : {1, 2}) {
            int at = -countdown_size;
            for (const std::uint8_t byte : framed(block.payload, copy)) add_byte(byte, flaw_at(block, copy, at++));
            if (block.end_markers) add(lengths_.long_pulse);
            add_leader(gap_pulses);
        }
    }

    const Pulses& pulses() const { return pulses_; }

private:
    static const TapeFlaw* flaw_at(const TapeBlock& block, int copy, int at) {
        const auto found = std::ranges::find_if(block.flaws, [&](const TapeFlaw& flaw) {
            return flaw.copy == copy && at >= flaw.at && at - flaw.at < flaw.count;
        });
        return found == block.flaws.end() ? nullptr : &*found;
    }

    void add_byte(std::uint8_t byte, const TapeFlaw* flaw) {
        const unsigned bits = with_odd_parity(byte);
        if (flaw == nullptr) return add_bits(bits);
        switch (flaw->kind) {
            case TapeFlaw::Kind::dropout: silence_ += byte_time(); break;
            case TapeFlaw::Kind::noise: add_noise(); break;
            case TapeFlaw::Kind::one_bit: add_bits(bits ^ 1U); break;
            case TapeFlaw::Kind::two_bits: add_bits(bits ^ 3U); break;
            case TapeFlaw::Kind::cut: break;
        }
    }

    void add_bits(unsigned bits) {
        add(lengths_.long_pulse);
        add(lengths_.medium_pulse);
        for (int bit = 0; bit < bits_with_parity; ++bit) {
            const bool one = (bits >> bit & 1U) != 0;
            add(one ? lengths_.medium_pulse : lengths_.short_pulse);
            add(one ? lengths_.short_pulse : lengths_.medium_pulse);
        }
    }

    void add_noise() {
        std::uint32_t left = byte_time();
        while (left >= lengths_.medium_pulse) {
            const std::uint32_t length = random_() % 2 == 0 ? lengths_.short_pulse : lengths_.medium_pulse;
            add(length);
            left -= length;
        }
        silence_ += left;
    }

    void add_leader(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) add(lengths_.short_pulse);
    }

    void add(std::uint32_t length) {
        if (silence_ > 0) pulses_.push_back(silence_);
        silence_ = 0;
        pulses_.push_back(length);
    }

    std::uint32_t byte_time() const {
        return lengths_.long_pulse + lengths_.medium_pulse +
               bits_with_parity * (lengths_.short_pulse + lengths_.medium_pulse);
    }

    PulseLengths lengths_;
    Pulses pulses_;
    std::uint32_t silence_ = 0;
    std::mt19937 random_;
};

class FormatError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Works on a letter a pulse: S, M, L, or ? for any other length.
class Decoder {
public:
    explicit Decoder(const Pulses& pulses) {
        for (const std::uint32_t cycles : pulses) letters_ += letter_for(cycles);
    }

    // Goes to the first marker that follows a leader.
    bool find_block() {
        const std::size_t found = letters_.find(std::string(least_gap_pulses, 'S') + "LM", at_);
        if (found == std::string::npos) return false;
        const std::size_t marker = found + least_gap_pulses;
        const std::size_t before_leader = letters_.find_last_not_of('S', marker - 1);
        leader_ = before_leader == std::string::npos ? marker : marker - before_leader - 1;
        at_ = marker;
        return true;
    }

    TapeBlock read_block() {
        const Bytes payload = read_copy(1);
        const std::size_t gap_start = at_;
        while (take("S")) continue;
        if (at_ - gap_start < least_gap_pulses) fail("the gap between the copies is too short");
        if (read_copy(2) != payload) fail("the copies differ");
        return {.payload = payload, .leader = leader_};
    }

private:
    // The windows are those of VICE's decoder.
    static char letter_for(std::uint32_t cycles) {
        if (cycles < 288 || cycles > 800) return '?';
        return cycles < 436 ? 'S' : cycles < 588 ? 'M' : 'L';
    }

    Bytes read_copy(int copy) {
        Bytes bytes;
        while (take("LM")) bytes.push_back(read_bits());
        if (bytes.size() <= countdown_size) fail(fmt::format("copy {} is missing", copy));
        // Stock writes none after the second copy.
        if (!take("L") && copy == 1) fail("copy 1 has no end marker");

        Bytes payload(bytes.begin() + countdown_size, bytes.end() - 1);
        if (bytes.back() != checksum(payload)) fail(fmt::format("copy {} has a wrong checksum", copy));
        if (bytes != framed(payload, copy)) fail(fmt::format("copy {} has a wrong countdown", copy));
        return payload;
    }

    std::uint8_t read_bits() {
        unsigned bits = 0;
        for (int bit = 0; bit < bits_with_parity; ++bit) {
            if (take("MS")) {
                bits |= 1U << bit;
            } else if (!take("SM")) {
                fail("two pulses make no bit");
            }
        }
        const auto byte = static_cast<std::uint8_t>(bits);
        if (bits != with_odd_parity(byte)) fail("a byte has wrong parity");
        return byte;
    }

    bool take(std::string_view letters) {
        if (letters_.compare(at_, letters.size(), letters) != 0) return false;
        at_ += letters.size();
        return true;
    }

    [[noreturn]] void fail(std::string_view cause) const {
        throw FormatError(fmt::format("{}, at pulse {}", cause, at_));
    }

    std::string letters_;
    std::size_t at_ = 0;
    std::size_t leader_ = 0;
};

TapeBlock buffer_block(BlockType type, Bytes content) {
    content.insert(content.begin(), static_cast<std::uint8_t>(type));
    content.resize(tape_buffer_size, ' ');
    return {.payload = content};
}

}  // namespace

TapeBlock header_block(BlockType type, std::uint16_t start, std::uint16_t end, const Bytes& name) {
    Bytes content;
    for (const std::uint16_t address : {start, end}) {
        content.push_back(address & 0xFF);
        content.push_back(address >> 8);
    }
    content.insert(content.end(), name.begin(), name.end());
    return buffer_block(type, content);
}

TapeBlocks program_blocks(BlockType type, std::uint16_t start, const Bytes& name, const Bytes& content) {
    return {header_block(type, start, start + content.size(), name), {.payload = content}};
}

TapeBlocks data_file_blocks(const Bytes& name, const Bytes& content) {
    TapeBlocks blocks = {
        header_block(BlockType::data_header, usual_buffer_address, usual_buffer_address + tape_buffer_size, name)};
    Bytes bytes = content;
    bytes.push_back(0);
    constexpr std::size_t room = tape_buffer_size - 1;
    for (std::size_t at = 0; at < bytes.size(); at += room) {
        const auto part = std::span(bytes).subspan(at, std::min(room, bytes.size() - at));
        blocks.push_back(buffer_block(BlockType::data, Bytes(part.begin(), part.end())));
    }
    return blocks;
}

Pulses encode_tape(const TapeBlocks& blocks, const PulseLengths& lengths) {
    Encoder encoder(lengths);
    for (const TapeBlock& block : blocks) encoder.add_block(block);
    return encoder.pulses();
}

DecodedTape decode_tape(const Pulses& pulses) {
    DecodedTape tape;
    Decoder decoder(pulses);
    try {
        while (decoder.find_block()) tape.blocks.push_back(decoder.read_block());
    } catch (const FormatError& error) {
        tape.fault = fmt::format("block {}: {}", tape.blocks.size(), error.what());
    }
    return tape;
}

}  // namespace kernalkit
