local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check takes the firmware's clock across", function()
  local box = Sandbox.for_each_test()

  it("each wrap, which an unsigned difference survives", function()
    expect.lacks(drivers.expect_findings(box, {}, "lc_timer.c", "--html r.html"), "Not judged: the wrap")
    for _, time in ipairs { "65.5 s", "71.6 min", "24.9 days", "49.7 days" } do
      expect.contains(box:read "r.html", "after its clock passed " .. time)
    end
  end)

  it("65.5 s while it learns, and finds that the polls stop #long", function()
    local output = drivers.expect_findings(box, { "stops_polling, lc709205f.cell_voltage" }, "lc_timer.c -DBUG_WRAP_16")
    expect.contains(output, "13 times, and then never again: the last read comes 65.1 s after boot")
  end)

  -- A short tick makes the learning end before 71.6 min.
  for _, row in ipairs {
    { "71.6 min", "-DBUG_WRAP_US -DTICK_US=1000" }, { "24.9 days", "-DBUG_WRAP_31" }, { "49.7 days", "-DBUG_WRAP_32" },
  } do
    it(row[1] .. " #long", function()
      local output = drivers.expect_findings(box, { "clock_wraps" }, "lc_timer.c " .. row[2])
      expect.contains(output, "FOUND  clock_wraps, after its clock passed " .. row[1])
    end)
  end

  it("49.7 days, but does not judge times that are kept in a long #long", function()
    local recipe = "lc_millis.ino --hal arduino -DINTEGER="
    expect.contains(drivers.expect_findings(box, {}, recipe .. "long"),
      "Not judged: the wrap of its 32-bit clock, since it keeps times in a long")
    expect.lacks(drivers.expect_findings(box, {}, recipe .. "int"), "Not judged: the wrap")
  end)

  it("no wrap if any jump upsets the firmware, and says so #long", function()
    expect.contains(drivers.expect_findings(box, {}, "lc_timer.c -DCOUNTS_TICKS"),
      "Not judged: the wraps of its clock, since it loses its pace whenever the clock is put forward.")
  end)
end)
