local Bench = require "bench"
local board = require "board"

describe("firmware and resets", function()
  it("survives a brown-out of the gauge", function()
    local bench = Bench.running()
    bench.cell:force { voltage_mv = 2000 }
    bench.rig:run "50ms"
    bench.cell:force {}
    bench.rig:run(board.recovery_time)
    bench:expect_fresh_readings()
    bench:expect_usual_settings()
  end)

  it("reports the new cell's charge after a swap #rsoc", function()
    local bench = Bench.running(30)
    bench.cell:remove()
    bench.rig:run "1min"
    bench.cell:set { soc_pct = 90 }
    bench.cell:insert()
    bench.rig:run(board.recovery_time)
    assert.near(90, bench:next "rsoc_pct", 3)
  end)

  it("starts again when the gauge resets during the set-up", function()
    local bench = Bench.power_on()
    bench.rig:inject { kind = "chip_reset", register = "ic_power_mode", direction = "write" }
    bench.rig:run(board.recovery_time)
    bench:expect_usual_settings()
  end)

  it("keeps the gauge's estimate across a reset of the MCU #rsoc", function()
    local bench = Bench.running(90)
    bench.cell:set { load_ma = board.cell.capacity_mah / 5 }
    bench.rig:run "2h"
    local before_pct = bench:next "rsoc_pct"
    bench.fw:reset()
    local after_pct = bench:next("rsoc_pct", board.recovery_time)
    assert(math.abs(after_pct - before_pct) <= 1, ("RSOC jumped from %d to %d %%"):format(before_pct, after_pct))
  end)

  it("recovers from a reset of the MCU in the middle of a read", function()
    local bench = Bench.running()
    bench.rig:inject { kind = "controller_reset", register = "cell_voltage" }
    bench.rig:run(board.recovery_time)
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)
end)
