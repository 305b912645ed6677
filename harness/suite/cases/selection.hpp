// Which of the cases a run takes.
#pragma once

#include <string>
#include <vector>

#include "harness/suite/cases/case.hpp"

namespace kernalkit {

struct Shard {
    std::size_t index = 1;  // from 1
    std::size_t count = 1;
};

// Reads "2/4". Throws InputError.
Shard parse_shard(std::string_view text);

struct Selection {
    Level level = Level::kernalkit;
    std::vector<std::string> entries{};  // any of these, in any letter case; empty for all
    std::string name_part{};
    Shard shard{};
};

// Reads the files one at a time, and keeps only what is selected. Throws InputError if an entry has no case, or if
// there is none to share among the shards.
std::vector<Case> select_cases(const std::vector<std::filesystem::path>& files_and_folders, const Selection& selection);

}  // namespace kernalkit
