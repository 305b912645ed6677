#pragma once

#include <cstddef>
#include <functional>

namespace kernalkit {

// Runs work(0) to work(count - 1) on up to `jobs` threads, or on one for each core if that is 0. `finished` is called
// for each index in order, never for two at once. The first exception ends the run, and is thrown on from here.
void run_in_parallel(std::size_t count, std::size_t jobs, const std::function<void(std::size_t)>& work,
                     const std::function<void(std::size_t)>& finished);

}  // namespace kernalkit
