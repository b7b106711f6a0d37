local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check learns #long", function()
  local box = Sandbox.for_each_test()

  it("a register that is read once in 60 passes", function()
    local output = drivers.expect_findings(box, {}, "lc_rare_read.c", "--repeats 1")
    expect.contains(output, "temp_dc: cell temperature, in 0.1 C")
    output = drivers.expect_findings(box, { "stalls_after_failed_transfer" }, "lc_rare_read.c -DBUG_GIVES_UP")
    expect.contains(output, "no longer reads Cell Temperature (0x08). Its other traffic goes on.")
    drivers.expect_findings(box, { "uses_corrupt_data, lc709205f.cell_temperature" }, "lc_rare_read.c -DBUG_CRC_TEMP",
      "--repeats 1")
  end)

  it("firmware that only waits for an interrupt, and which of its inputs is ALARMB", function()
    local output = drivers.expect_findings(box, {}, "lc_interrupt.c", "--repeats 1")
    expect.contains(output, "Board: its pin 7 is ALARMB; it only waits for an alarm")
    expect.contains(output, "Not judged: a reset of the chip, since it looks at the chip only on an alarm.")
    output = drivers.expect_findings(box, { "false_reading, lc709205f.cell_voltage" },
      "lc_interrupt.c -DBUG_ZERO_ON_ERROR")
    expect.contains(output, 'prints "alarm at 0 mV"')
  end)

  local LOST_WRITE = { "settings_after_lost_write, lc709205f.ic_power_mode" }

  it("firmware that only sets up", function()
    local output = drivers.expect_findings(box, {}, "lc_set_up.c -DONLY_SETS_UP", "--repeats 1")
    expect.contains(output, "Not judged: a reset of the chip or a later fault, since its traffic does not repeat.")
    drivers.expect_findings(box, LOST_WRITE, "lc_set_up.c -DONLY_SETS_UP -DBUG_TRUSTS_WRITES", "--repeats 1")
  end)

  it("a set-up whose last write comes after two minutes", function()
    expect.lacks(drivers.expect_findings(box, {}, "lc_set_up.c -DPAUSE_S=40", "--repeats 1"), "Not judged")
    local output = drivers.expect_findings(box, LOST_WRITE, "lc_set_up.c -DPAUSE_S=40 -DBUG_TRUSTS_WRITES",
      "--repeats 1")
    assert.matches("In all: settings_after_lost_write [^\n]*lc709205f.apa", output)
  end)

  it("a main() that returns 0, and sweeps it", function()
    local output = drivers.expect_findings(box, {}, "bq_runs_once.c", "--repeats 1")
    local reached, total = output:match "; 1 transfer; (%d+) of (%d+) cases reached"
    assert.is_true(reached == total and tonumber(reached) > 20, output)
    expect.contains(output, "Not judged: corrupt data from the bq35100, which has no CRC")
  end)

  it("firmware that puts an LC709203F to sleep between readings", function()
    drivers.expect_findings(box, { "settings_after_failed_transfer, lc709203f.apa",
      "settings_after_chip_reset, lc709203f.apa", "harmful_write, lc709203f.change_of_the_parameter" },
      "lc_sleeping_gauge.c", "--chip lc709203f")
  end)
end)
