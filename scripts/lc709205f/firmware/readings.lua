local Bench = require "bench"
local board = require "board"

describe("firmware readings", function()
  it("sets the gauge up and reports the cell's voltage", function()
    local bench = Bench.running()
    bench.rig:run "1min"
    assert.equal(1, bench.gauge:peek "ic_power_mode", "the gauge should be in Operational mode")
    bench:expect_only_true_voltages()
    bench:expect_fresh_readings()
  end)

  it("follows the charge through a discharge #rsoc", function()
    local bench = Bench.running(95)
    bench.cell:set { load_ma = board.cell.capacity_mah / 5 }
    for _ = 1, 8 do
      bench.rig:run "30min"
      assert.near(bench.cell:state().soc_pct, bench:next "rsoc_pct", 4)
    end
  end)

  it("reports a temperature below freezing #temperature", function()
    local bench = Bench.running()
    bench.cell:set { temp_c = -15 }
    bench.rig:run(board.report_period)
    assert.near(-15, bench:next "temp_c", 1)
  end)

  it("reports charging as positive and discharging as negative #current", function()
    local bench = Bench.running()
    for _, load_ma in ipairs { -300, 150 } do
      bench.cell:set { load_ma = load_ma }
      bench.rig:run(board.report_period)
      assert.near(-load_ma, bench:next "current_ma", 2)
    end
  end)
end)
