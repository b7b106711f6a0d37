local Bench = require "bench"
local board = require "board"

describe("firmware and CRC faults", function()
  it("rejects a reply with a flipped bit", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "flip_bit", register = "cell_voltage", byte = 4, bit = 1 } -- 512 mV
    bench.rig:run(board.recovery_time)
    bench:expect_only_true_voltages()
  end)

  it("rejects a reply of all ones", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "all_ones", register = "cell_voltage" }
    bench.rig:run(board.recovery_time)
    bench:expect_only_true_voltages()
  end)

  it("reports nothing false while every CRC is bad, and then recovers", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "bad_crc", direction = "read", duration = "1min" }
    bench.rig:run "90s"
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)

  it("notices a setting that a bad CRC made the gauge discard", function()
    local bench = Bench.power_on()
    bench.rig:inject { kind = "bad_crc", register = "apa", direction = "write" }
    bench.rig:run(board.recovery_time)
    bench:expect_usual_settings()
  end)

  it("lives through an hour in which one reply in ten is corrupt", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "flip_bit", direction = "read", byte = 4, bit = 2, rate = 0.1, duration = "1h" }
    bench.rig:run "70min"
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)
end)
