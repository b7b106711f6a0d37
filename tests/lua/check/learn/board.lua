local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"
local gaugerig = require "gaugerig"

describe("gaugerig check works out", function()
  local box = Sandbox.for_each_test()

  -- The board is known before the first case, so one case is enough.
  local function chips_of(firmware)
    local _, output = box:gaugerig("check", firmware, "--repeats", "0", "--shard", "1/99")
    return output:match "Board: its traffic fits the ([%w ]+)" or output
  end

  for _, row in ipairs {
    { "lc709203f", "lc_alarm_low_byte.c" },
    { "lc709205f", "lc_getters.c" },
    { "bq35100", "bq_switched.c" },
    { "ads7142", "word_poller.c" },
    { "charger", "word_poller.c -DCHARGER" },
  } do
    it(("the %s from its traffic #long"):format(row[1]), function()
      assert.equal(row[1], chips_of(drivers.build(box, row[2])))
    end)
  end

  it("the LC709205F for firmware of the LC709204F, all of whose registers it has #long", function()
    assert.equal("lc709205f", chips_of(drivers.build(box, "lc_starts_once.c")))
  end)

  it("both chips of the meter, which first uses its gauge after ten minutes #long", function()
    assert.equal("bq35100 and the ads7142", chips_of(gaugerig.fixture "meter/careful.so"))
  end)

  it("that firmware uses no chip that it knows", function()
    local firmware = box:firmware [[int main(void) {
      for (;; gr_delay_us(3600000000)) gr_i2c_transfer(0x68, (uint8_t[]){0}, 1, NULL, 0); }]]
    expect.contains(box:expect(1, "check", firmware), "FOUND  no_traffic, with no fault\n  It exchanges no data")
  end)

  it("which pins are GE and ALERT", function()
    expect.contains(drivers.expect_findings(box, {}, "bq_switched.c"), "Board: its pin 3 is GE; its pin 6 is ALERT.\n")
  end)

  for _, pin in ipairs { 0, 5 } do
    it(("that pin %d is GE, and holds it to the rules #long"):format(pin), function()
      local output = drivers.check(box, 1, "bq_drops_ge.c -DGE=" .. pin)
      expect.contains(output, ("Board: its pin %d is GE.\nFOUND  bq35100.ge_dropped_early, with no fault"):format(pin))
    end)
  end

  it("that a lamp is not GE, and says that it cannot be sure #long", function()
    local output = drivers.expect_findings(box, {}, "bq_lamp.c")
    expect.contains(output, "Board: GE is tied high.")
    expect.contains(output, "Not judged: the rules about GE, since pin 4 could be that or a lamp.")
    drivers.expect_findings(box, { "false_reading, bq35100.voltage" }, "bq_lamp.c -DBUG_ZERO_ON_ERROR")
  end)

  it("EOS mode from a read of the impedance #long", function()
    local output = drivers.expect_findings(box,
      { "bq35100.ge_dropped_early", "bq35100.result_not_ready, bq35100.measured_z" }, "bq_hasty_eos.c")
    expect.contains(output, "a gauge that the factory set to EOS mode")
  end)
end)
