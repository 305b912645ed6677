// Compares what a step did with what it expects.
#pragma once

#include "harness/suite/cases/case.hpp"

namespace kernalkit {

// What cannot be read from the machine once the step is over.
struct StepRecord {
    Registers registers;  // as the call returned them, or as the step left them
    bool returned = false;
    Cycle cycles = 0;
    int stack_used = 0;
    Bytes read;
    Bytes output;
    std::vector<std::int64_t> passes;  // in the order of Expectations::passes
    Bytes ram_before;                  // only if the step expects something `unchanged`
};

void check_kept(const Expectations& expect, const Registers& before, const Registers& after, Findings& findings);
void check_step(const Expectations& expect, const StepRecord& record, const Machine& machine, Findings& findings);

// The screen codes in the editor's screen page, without the blinking cursor.
Bytes screen_without_cursor(const Machine& machine);

}  // namespace kernalkit
