local Bench = require "bench"
local board = require "board"

describe("firmware and clock stretching", function()
  it("waits out a stretch of 10 ms in every transfer", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "stretch", duration = "10ms", times = "forever" }
    bench:expect_fresh_readings()
  end)

  it("reports nothing false when stretches outlast its time-out", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "stretch", register = "cell_voltage", duration = "500ms", times = 5 }
    bench.rig:run(board.recovery_time)
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)

  it("does not hang while SCL is held low", function()
    local bench = Bench.running()
    local fault = bench.rig:inject { kind = "stuck_scl", byte = 1 }
    bench.rig:run(board.report_period)
    local output = bench:output_during(board.recovery_time)
    -- On real wires only its output shows that it has given up.
    local transfers = bench.rig:transfers()
    assert(transfers[#transfers].status ~= "ok" or output ~= "",
      "the firmware is still inside the transfer: it has no time-out")
    fault:clear()
    bench:expect_fresh_readings()
  end)
end)

describe("firmware and a broken bus", function()
  it("frees a stuck SDA", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "stuck_sda" }
    bench:expect_fresh_readings()
  end)

  it("reports nothing false while the gauge does not answer", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "nack_address", duration = "20s" }
    bench.rig:run "1min"
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)

  it("does not repeat an old reading while the gauge does not answer", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "nack_address", times = "forever" }
    bench.rig:run(board.report_period)
    local printed_mv = bench:output_during("1min"):match(board.voltage_mv)
    assert(not printed_mv, ("the firmware reported %s mV, which it cannot have read"):format(printed_mv))
  end)

  for _, kind in ipairs { "nack_data", "arbitration_lost" } do
    it(("reports nothing false after %s"):format(kind), function()
      local bench = Bench.running()
      bench.rig:inject { kind = kind, register = "cell_voltage" }
      bench.rig:run(board.recovery_time)
      bench:expect_only_true_voltages()
    end)
  end

  it("notices a setting that was ACKed but lost", function()
    local bench = Bench.power_on()
    bench.rig:inject { kind = "lost_write", register = "apa" }
    bench.rig:run(board.recovery_time)
    bench:expect_usual_settings()
  end)

  it("finishes the set-up after a lost ACK", function()
    local bench = Bench.power_on()
    bench.rig:inject { kind = "lost_ack", register = "apa" }
    bench.rig:run(board.recovery_time)
    bench:expect_usual_settings()
  end)
end)
