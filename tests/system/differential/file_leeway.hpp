// Where our file and channel calls deliberately differ from stock's. docs/differences.md lists the same.
#pragma once

#include "tests/system/differential/file_lockstep.hpp"

namespace kernalkit {

// `fact` names one of the outcome's facts.
bool may_differ(const FileStep& step, const std::string& fact, const CallOutcome& on_stock);

// Before it opens the file, our LOAD asks on the command channel whether the device is a 1541.
void drop_loader_probe(std::vector<std::string>& traffic);

// Takes out the LISTEN with which our SAVE makes sure that a drive which has stopped listening has refused the file.
void drop_second_offer(std::vector<std::string>& traffic);

}  // namespace kernalkit
