// The board's main loop. It has a file to itself because the processor is compiled here.
#include <utility>

#include "harness/chips/cpu.hpp"
#include "harness/machine/board.hpp"

namespace kernalkit {

Stop Board::run(const RunOptions& options) {
    // However the run ends, even by an observer's exception, the board keeps no pointer to the observer.
    struct Cleanup {
        Board& board;
        ~Cleanup() {
            board.observer_ = nullptr;
            board.first_plain_write_ = first_ram_address;
            board.debug_exit_armed_ = false;
        }
    } const cleanup{*this};

    observer_ = options.observer;
    if (observer_ != nullptr) {
        observer_->stopping_ = false;
        first_plain_write_ = ram_size;
    }
    debug_exit_armed_ = options.debug_exit;
    debug_exit_value_.reset();
    run_ends_ = now_ + std::min(options.cycles, never);

    catch_up();
    const Stop stop = run_processor(options);
    catch_up();
    return stop;
}

Stop Board::run_processor(const RunOptions& options) {
    constexpr int nowhere = -1;
    const int until = options.until ? *options.until : nowhere;
    const bool observed = observer_ != nullptr;
    while (true) {
        const bool instruction_next = cpu_.pending == Interrupt::none && !cpu_.jammed;
        if (instruction_next && cpu_.registers.pc != until && now_ < run_ends_ && !observed) [[likely]] {
            Cpu<Board>::execute_next(cpu_, *this);
            continue;
        }
        if (debug_exit_value_) return Stop::debug_exit;
        if (observed && observer_->stopping_) return Stop::observer;
        if (cpu_.jammed && cpu_.pending != Interrupt::reset) return Stop::jammed;
        if (instruction_next && cpu_.registers.pc == until) return Stop::reached;
        if (now_ >= run_ends_) return Stop::out_of_cycles;
        if (observed && observer_stops()) return Stop::observer;
        Cpu<Board>::step(cpu_, *this);
    }
}

// Tells the observer what is next. It can stop an instruction, but not an interrupt.
bool Board::observer_stops() {
    if (cpu_.pending != Interrupt::none) {
        observer_->on_interrupt(cpu_.pending, cpu_.registers);
        return false;
    }
    observer_->on_instruction(cpu_.registers, now_);
    return observer_->stopping_;
}

}  // namespace kernalkit
