// Ctrl-C and SIGTERM as requests to stop, so that no file is left half written.
#pragma once

namespace rayster::cli {

/// From now on the first such signal is only noted. Another, a second or more later, ends the
/// program at once.
void catch_stop_signals();

/// SIGINT or SIGTERM if one has come, else 0.
int stop_signal();

/// If a signal has come, dies of it, which tells a shell to stop its script too.
void obey_stop_signal();

}  // namespace rayster::cli
