// A 6502 that can be paused after any cycle, so that a drive's processor never runs ahead of the computer's.
#pragma once

#include <array>
#include <cstdint>

#include "harness/chips/registers.hpp"

namespace kernalkit {

// A Board has these members:
//   read(address), write(address, value)   one cycle each
//   may_run()         whether there is time for another cycle
//   irq()             whether the IRQ line is low now
//   take_overflow()   whether SO has fallen since the last call
//
// When time runs out in mid-instruction, the rest of it is run against nothing and the registers are put back. The next
// run starts the instruction again, and is given the recorded results of the cycles that have already taken place.
//
// The one source file that calls run() must also include cpu.hpp.
template <class Bus>
class Cpu;

class ResumableCpu {
public:
    // Runs for as long as board.may_run().
    template <class Board>
    void run(Board& board) {
        while (board.may_run()) step(board);
    }

    // The same, but returns at the end of the instruction in hand.
    template <class Board>
    void step(Board& board) {
        const CpuState before = state_;
        Replay<Board> bus(*this, board);
        Cpu<Replay<Board>>::step(state_, bus);
        if (bus.ran_out()) {
            state_ = before;
        } else {
            cycles_done_ = 0;
        }
    }

    bool between_instructions() const { return cycles_done_ == 0; }
    // As at the start of the instruction in hand. Change it only between instructions, or after abandon_instruction.
    CpuState& state() { return state_; }
    const CpuState& state() const { return state_; }
    void abandon_instruction() { cycles_done_ = 0; }

    void reset() {
        abandon_instruction();
        state_.pending = Interrupt::reset;
    }

private:
    static constexpr int longest_instruction = 8;

    struct Record {
        std::uint8_t value;
        bool irq;
    };

    template <class Board>
    class Replay {
    public:
        Replay(ResumableCpu& cpu, Board& board) : cpu_(cpu), board_(board) {}

        [[gnu::noinline]] std::uint8_t read(std::uint16_t address) {
            Record& record = cpu_.records_[cycle_];
            if (begin_cycle()) record.value = board_.read(address);
            return record.value;
        }

        [[gnu::noinline]] void write(std::uint16_t address, std::uint8_t value) {
            if (begin_cycle()) board_.write(address, value);
        }

        bool take_overflow() {
            if (live_) cpu_.overflow_ = board_.take_overflow();
            return cpu_.overflow_;
        }

        std::uint8_t requests() const { return cpu_.records_[cycle_ - 1].irq ? request::irq : 0; }
        std::uint8_t requests_before_stall() const { return requests(); }
        void acknowledge_nmi() {}
        bool stalled() const { return false; }
        bool ran_out() const { return cycle_ > cpu_.cycles_done_; }

    private:
        // Whether this cycle takes place now: it has not done so before, and there is time for it.
        bool begin_cycle() {
            live_ = cycle_++ == cpu_.cycles_done_ && board_.may_run();
            if (live_) cpu_.records_[cpu_.cycles_done_++].irq = board_.irq();
            return live_;
        }

        ResumableCpu& cpu_;
        Board& board_;
        int cycle_ = 0;
        bool live_ = false;
    };

    CpuState state_;
    std::array<Record, longest_instruction> records_{};
    int cycles_done_ = 0;
    bool overflow_ = false;
};

}  // namespace kernalkit
