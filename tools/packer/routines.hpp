// What the assembler tells about each routine, through the macros of kernal/layout.inc.
#pragma once

#include <string>
#include <vector>

namespace kernalkit {

struct Routine {
    struct Label {
        std::string name;
        int offset = 0;
    };
    struct Span {
        int first = 0;
        int last = 0;
    };

    std::string name;
    std::string module;
    int size = 0;
    std::string falls_into;
    std::vector<Label> entries;
    std::vector<Label> branches;  // the target, and the offset just after the branch
    std::vector<Span> same_page;
};

// Throws InputError, naming `file` and the line.
std::vector<Routine> parse_routines(const std::string& facts, const std::string& module, const std::string& file);

}  // namespace kernalkit
