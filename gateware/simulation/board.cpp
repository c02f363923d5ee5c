// Clocks simulated_board.v, and plays the USB adapter: standard input goes to the UART's receive
// pin bit by bit, and what the transmit pin sends comes out on standard output.
#include <poll.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <thread>
#include <vector>

#include "Vsimulated_board.h"
#include "verilated.h"

namespace {

constexpr int CLOCKS_PER_BIT = (CLOCK_HZ + BAUD / 2) / BAUD;
constexpr int CLOCKS_PER_BYTE = 10 * CLOCKS_PER_BIT;
constexpr int SLICE_CLOCKS = 4096;
constexpr std::chrono::nanoseconds SLICE_TIME{1000000000LL * SLICE_CLOCKS / CLOCK_HZ};
// With nothing to do, the board runs one slice in this time, which leaves the processor free.
constexpr int IDLE_MS = 20;

class LineDriver {
 public:
  bool isIdle() const { return position == length; }

  // False once the input has ended.
  bool refill(int timeoutMs) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    if (!isIdle() || poll(&input, 1, timeoutMs) <= 0) return true;
    position = 0;
    length = read(STDIN_FILENO, bytes, sizeof bytes);
    return length > 0;
  }

  bool nextLevel() {
    if (isIdle()) return true;
    const bool level = (0x200 | bytes[position] << 1) >> clock / CLOCKS_PER_BIT & 1;
    if (++clock == CLOCKS_PER_BYTE) {
      clock = 0;
      position++;
    }
    return level;
  }

 private:
  uint8_t bytes[4096];
  ssize_t position = 0, length = 0;
  int clock = 0;
};

class LineListener {
 public:
  bool isIdle() const { return clock == 0; }

  void take(bool level) {
    if (isIdle() && level) return;
    if (clock++ % CLOCKS_PER_BIT != CLOCKS_PER_BIT / 2) return;
    if (clock < 9 * CLOCKS_PER_BIT) {
      byte = byte >> 1 | level << 7;
      return;
    }
    // A byte without its stop bit is lost.
    if (level) bytes.push_back(byte);
    clock = 0;
  }

  bool flush() {
    const ssize_t length = bytes.size();
    const bool isWritten = length == 0 || write(STDOUT_FILENO, bytes.data(), length) == length;
    bytes.clear();
    return isWritten;
  }

 private:
  std::vector<uint8_t> bytes;
  uint8_t byte = 0;
  int clock = 0;
};

}  // namespace

int main() {
  VerilatedContext context;
  // Whatever has no reset starts at random, the same way each time.
  context.randReset(2);
  context.randSeed(1);
  Vsimulated_board board{&context};
  LineDriver driver;
  LineListener listener;
  const auto step = [&](bool level) {
    board.uart_rx = level;
    board.clk = 0;
    board.eval();
    board.clk = 1;
    board.eval();
  };

  for (int clock = 0; clock < SLICE_CLOCKS; clock++) step(true);
  while (listener.flush() && driver.refill(board.is_busy || !listener.isIdle() ? 0 : IDLE_MS)) {
    const auto due = std::chrono::steady_clock::now() + SLICE_TIME;
    for (int clock = 0; clock < SLICE_CLOCKS; clock++) {
      step(driver.nextLevel());
      listener.take(board.uart_tx);
    }
    // Never faster than the real board.
    std::this_thread::sleep_until(due);
  }
  board.final();
}
