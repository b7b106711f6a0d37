local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check finds in a dashboard #long", function()
  local box = Sandbox.for_each_test()

  it("nothing, if it is right", function()
    local output = drivers.expect_findings(box, {}, "lc_dashboard.c")
    for _, line in ipairs { "pin 6: state of charge", "cell_dk: cell temperature, in 0.1 K", "empty in: time to" } do
      expect.contains(output, line)
    end
  end)

  it("nothing, and learns for days, if it watches the clock for an hour between polls", function()
    expect.contains(drivers.expect_findings(box, {}, "lc_dashboard.c -DPOLL_MS=3600000"), " days with no fault")
  end)

  for _, row in ipairs {
    { "frozen_reading, lc709205f.rsoc", "BAR_NEVER_FALLS", "pin 4 is low. If the value falls that far while it runs" },
    { "voltage_wraps, lc709205f.cell_voltage", "TWELVE_BITS", "The value overflows 12 bits." },
    { "false_reading, lc709205f.time_to_empty", "SHOWS_NO_ESTIMATE", "means that the gauge has no estimate" },
    { "reading_without_chip, lc709205f.cell_temperature", "VALID_STICKS", "figures_valid is still 1" },
    { "stops_waiting, lc709205f.cell_voltage", "NARROW_STAMP", "every 2 s, and later every" },
  } do
    it(row[1], function()
      expect.contains(drivers.expect_findings(box, { row[1] }, "lc_dashboard.c -DBUG_" .. row[2]), row[3])
    end)
  end
end)

describe("gaugerig check", function()
  local box = Sandbox.for_each_test()

  it("does not pass firmware whose every try at a measurement fails", function()
    local output = box:expect(1, "check", "--chip", "bq35100", "--repeats", "0", box:firmware [[int main(void) {
      for (uint8_t r[2];; gr_delay_us(60000000)) {
        gr_pin_write(0, 1);
        gr_i2c_transfer(0x55, (uint8_t[]){0x08}, 1, r, 2);
        gr_delay_us(500000);
        gr_i2c_transfer(0x55, (uint8_t[]){0x00}, 1, r, 2);
        gr_pin_write(0, 0); } }]])
    expect.contains(output, "FOUND  no_reading, with no fault")
    expect.contains(output, "its read of Voltage (0x08) always ends in timeout")
  end)
end)
