// Watches the processor during the steps of a case: ends actions, feeds keys, and keeps count of what is expected.
#pragma once

#include <deque>

#include "harness/machine/trace.hpp"
#include "harness/suite/runner/calls.hpp"
#include "harness/suite/runner/rom_trail.hpp"
#include "harness/suite/runner/step_checks.hpp"
#include "harness/suite/runner/write_guard.hpp"

namespace kernalkit {

class StepObserver : public CallTracker {
public:
    // `trail` may be null.
    StepObserver(Machine& machine, RomTrail* trail) : CallTracker(machine), trail_(trail) {}

    // Until end_step, fills in the record's `output` and `passes`, and looks out for stray writes.
    void begin_step(const Case& test, const Step& step, StepRecord& record);
    void end_step();

    // What ends the runs from now on, beside a call's return.
    struct Goal {
        std::optional<Target> target{};
        std::optional<std::uint64_t> irqs{};  // a value of irqs_ended()
        std::optional<Cycle> input_after{};   // the editor's wait for a key, but not before this moment
        std::optional<std::uint16_t> trap{};  // an address that execution should never come to
    };
    void aim(const Goal& goal);
    void put_off_input(Cycle moment);
    bool goal_reached() const { return goal_reached_; }
    bool trapped() const { return trapped_; }

    void feed(const Bytes& keys);

    struct StrayWrite {
        std::uint16_t writer;
        std::uint16_t address;
        std::uint8_t value;
    };
    // The first of this step by each of a few instructions.
    const std::vector<StrayWrite>& stray_writes() const { return stray_writes_; }

    // Oldest first.
    std::vector<TraceEntry> last_instructions() const;

    void on_interrupt(Interrupt kind, const Registers& registers) override;
    void on_write(std::uint16_t address, std::uint8_t value, bool to_ram) override;

private:
    void on_tracked_instruction(const Registers& registers, Cycle now) override;
    bool is_at_goal(const Registers& registers, Cycle now) const;
    void fill_key_buffer();
    void count_passes(const Registers& registers);
    void close_trail(std::uint16_t next);

    RomTrail* trail_;
    std::uint16_t open_in_trail_ = 0;  // the instruction whose successor is not marked yet

    const Expectations* expect_ = nullptr;
    StepRecord* record_ = nullptr;
    std::optional<WriteGuard> guard_;
    std::vector<StrayWrite> stray_writes_;
    bool counts_passes_ = false;

    Goal goal_;
    Cycle aimed_at_ = 0;
    bool goal_reached_ = false;
    bool trapped_ = false;

    std::deque<std::uint8_t> keys_;

    static constexpr std::size_t history_size = 16;
    std::array<TraceEntry, history_size> history_{};
    std::size_t instructions_ = 0;
    std::uint16_t writer_ = 0;
};

}  // namespace kernalkit
