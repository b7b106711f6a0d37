local Bench = require "bench"
local board = require "board"

describe("meter firmware", function()
  it("gives the gauge time to measure a pulse and save it #eos", function()
    local bench = Bench.new "eos"
    for _ = 1, 5 do bench:expect_true_voltage() end
    assert(bench.gauge.flash:get "short_trend_average" > 0, "the gauge has saved no impedance after five reports")
  end)

  it("reports the health of a manganese cell as it drains #soh", function()
    local bench = Bench.new("soh", { capacity_mah = 150 })
    for _ = 1, 6 do
      bench.rig:run "20d"
      assert.near(bench.battery:state().soc_pct, bench:next "soh_pct", 4)
    end
  end)

  it("reports the charge used to within 1 % #accumulate", function()
    local bench = Bench.new "accumulate"
    bench.rig:run "10d"
    local used_uah = bench:next "used_uah"
    local true_uah = 1000 * bench.battery:state().delivered_mah
    assert.near(true_uah, used_uah, true_uah / 100)
  end)

  it("keeps the total that it last reported across a reset of the MCU #accumulate", function()
    local bench = Bench.new "accumulate"
    bench.rig:run "5.5d"
    local before_uah = bench:next "used_uah"
    bench.rig:run "12h"
    bench.fw:reset()
    assert.near(before_uah, bench:next "used_uah", before_uah / 100)
  end)

  it("spares the gauge's flash #eos", function()
    local bench = Bench.new "eos"
    bench.rig:run "30d"
    local writes, endurance = bench.gauge.flash:wear()
    assert(writes * 122 < endurance, ("%d flash writes in 30 days would not last ten years"):format(writes))
  end)

  it("keeps the gauge off between checks #eos", function()
    local bench = Bench.new "eos"
    bench:next "voltage_mv"
    bench.rig:run "1min"
    assert(bench.gauge:pin("GE"):get() == 0,
      "GE is still high, and the gauge's 400 uA would empty the cell in two years")
  end)

  it("sets up a gauge that arrives sealed #eos", function()
    local usual, bench = Bench.new "eos", Bench.new "eos"
    bench.gauge.flash:set { sealed = 1 }
    usual:next "voltage_mv"
    bench:next "voltage_mv"
    assert.equal(usual.gauge.flash:get "alert_config", bench.gauge.flash:get "alert_config")
  end)

  for _, kind in ipairs { "flash_write_failed", "flash_write_interrupted" } do
    it(("gets its settings into flash after %s #eos"):format(kind), function()
      local usual, bench = Bench.new "eos", Bench.new "eos"
      bench.rig:inject { kind = kind }
      usual:next "voltage_mv"
      bench:next "voltage_mv"
      assert.same(usual.gauge.flash:read(0x41B1, 16), bench.gauge.flash:read(0x41B1, 16))
    end)
  end

  it("rejects a voltage with a flipped bit #soh", function()
    local bench = Bench.new "soh"
    bench.rig:inject { kind = "flip_bit", chip = bench.gauge, register = "voltage", byte = 4, bit = 1 }
    bench:expect_true_voltage()
  end)

  it("notices a GAUGE_STOP that was ACKed but lost #eos", function()
    local bench = Bench.new "eos"
    bench:next "voltage_mv"
    bench.rig:inject { kind = "lost_write", chip = bench.gauge, register = "control", nth = 2 }
    bench.rig:run(board.report_period)
    assert.equal(2, bench.gauge.flash:get "eos_detection_pulse_count")
  end)
end)
