local Bench = require "bench"
local board = require "board"

describe("firmware and alarm latching #alarm", function()
  local bench, low_mv

  before_each(function()
    bench = Bench.running()
    local limit_mv = bench.gauge:peek "alarm_low_cell_voltage"
    assert(limit_mv > 0, "the firmware has not enabled the low-voltage alarm; leave these out with --exclude '#alarm'")
    low_mv = limit_mv - 50
  end)

  local function wait_for_alarmb(level)
    bench.rig:run_until(function() return bench.gauge:pin("ALARMB"):get() == level end, "10s")
  end

  it("reports a low voltage, and stops once the cell has recovered", function()
    bench.cell:force { voltage_mv = low_mv }
    bench.fw:wait_for(board.low_voltage_alarm, board.recovery_time)
    bench.cell:force {}
    bench.rig:run(board.recovery_time)
    assert(not bench:output_during("1min"):find(board.low_voltage_alarm),
      "the alarm is still reported long after the cell recovered: its flag latches until the host clears it")
  end)

  it("reports a dip that was over before it could read the flag", function()
    local busy_bus = bench.rig:inject { kind = "nack_address", times = "forever" }
    bench.cell:force { voltage_mv = low_mv }
    wait_for_alarmb(0)
    bench.cell:force {}
    wait_for_alarmb(1)
    bench.rig:run(board.report_period)
    busy_bus:clear()
    bench.fw:wait_for(board.low_voltage_alarm, board.recovery_time)
  end)

  it("keeps reporting while ALARMB stays low", function()
    bench.cell:force { voltage_mv = low_mv }
    wait_for_alarmb(0)
    bench.rig:run(board.recovery_time)
    assert.near(low_mv, bench:next "voltage_mv", 10)
  end)
end)
