local gaugerig = require "gaugerig"

describe("the demo gauge", function()
  local rig, cell, gauge

  before_each(function()
    rig = gaugerig.new()
    cell = rig:cell { soc_pct = 60 }
    gauge = rig:chip("demo_gauge", { cell = cell, sample_period = "2s" })
  end)

  it("sends its ID low byte first, and has no fourth register", function()
    assert.same({ 0x30, 0xDE }, rig.i2c:transfer(0x36, { 0x00 }, 2))
    assert.same({ nil, "nack_data" }, { rig.i2c:transfer(0x36, { 0x03 }, 2) })
  end)

  it("alerts at the first sample under the threshold", function()
    gauge:write("threshold", 3300)
    rig:run "2s"
    assert.near(cell:state().voltage_mv, gauge:read "voltage", 1)
    cell:force { voltage_mv = 3299 }
    rig:run "1s"
    assert.equal(1, gauge:pin("ALERT"):get())
    rig:run "1s"
    assert.equal(0, gauge:pin("ALERT"):get())
  end)

  it("reports a read before the first sample", function()
    rig:expect_violation "demo_gauge.not_ready"
    assert.equal(0, gauge:read "voltage")
  end)
end)
