local bench = require "bench"

local function listed_codes(chip_name)
  local codes = {}
  for code = 0, 0x40 do
    local rig, _, gauge = bench.powered({}, {}, chip_name)
    gauge:read(code)
    if bench.broken_rules(rig)[1] ~= "prohibited_register" then table.insert(codes, code) end
  end
  return codes
end

describe("LC709204F", function()
  it("lacks the registers that need a shunt or a capacity", function()
    local present, absent = {}, {}
    for _, code in ipairs(listed_codes "lc709204f") do present[code] = true end
    for _, code in ipairs(listed_codes "lc709205f") do
      if not present[code] then table.insert(absent, code) end
    end
    assert.same({ 0x10, 0x18, 0x22, 0x23, 0x2E, 0x2F, 0x31, 0x33, 0x34, 0x35 }, absent)
  end)

  it("has no current alarms", function()
    local _, _, gauge = bench.running({}, {}, "lc709204f")
    gauge:write("battery_status", 0xFFFF)
    assert.equal(0x9BC0, gauge:read "battery_status")
  end)

  it("tells charge from discharge by the voltage alone", function()
    local rig, cell, gauge = bench.running({}, {}, "lc709204f")
    for _, step in ipairs { { -200, 0 }, { 200, 0x40 } } do
      cell:set { load_ma = step[1] }
      rig:run "1min"
      assert.equal(step[2], gauge:read "battery_status")
    end
  end)
end)

describe("LC709203F", function()
  local function powered(cell_settings, options) return bench.powered(cell_settings, options, "lc709203f") end

  it("has the older, smaller map", function()
    local map = { 0x04, 0x06, 0x07, 0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x0D, 0x0F, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x1A }
    assert.same(map, listed_codes "lc709203f")
  end)

  it("starts Operational, with the low-RSOC alarm at 8 %", function()
    local rig, _, gauge = powered { soc_pct = 3 }
    rig:run "5s"
    assert.same({ 1, 8, 0x0301 }, { gauge:read(0x15), gauge:read(0x13), gauge:read(0x1A) })
    assert.equal(0, gauge:pin("ALARMB"):get())
  end)

  it("gauges a 4.2 V cell with profile 1 and its own one-byte APA", function()
    local rig, cell, gauge = powered { soc_pct = 100 }
    gauge:write("apa", 0x19)
    gauge:write("change_of_the_parameter", 1)
    cell:set { load_ma = 200 }
    assert.near(0, bench.worst_error_pct(rig, cell, gauge, 1), 3)
  end)

  it("restarts from the present voltage on 0x12, and from the highest on 0x04", function()
    local rig, cell, gauge = powered { soc_pct = 80 }
    cell:set { soc_pct = 20 }
    gauge:write("change_of_the_parameter", 1)
    assert.equal(20, gauge:read "rsoc")
    rig:run "10s"
    gauge:write("before_rsoc", 0xAA55)
    assert.equal(80, gauge:read "rsoc")
  end)

  it("loses the transfer that wakes it, and then listens for 500 ms", function()
    local rig, _, gauge = powered({}, { wake_time = "400us" })
    local function answers() return rig.i2c:transfer(bench.ADDRESS) ~= nil end
    gauge:write("ic_power_mode", 2)
    rig:run "1s"
    assert.same({ false, false }, { answers(), answers() })
    for _ = 1, 3 do
      rig:run "490ms"
      assert.is_true(answers())
    end
    rig:run "510ms"
    assert.is_false(answers())
  end)

  it("falls asleep after 1 s in the WLCSP package, unless 0x15 is written", function()
    local rig, _, gauge = powered({}, { sleeps_after_reset = true })
    rig:run "1.2s"
    assert.equal(2, gauge:peek "ic_power_mode")
    gauge:reset()
    rig:run "100ms"
    gauge:write("ic_power_mode", 1)
    rig:run "5s"
    assert.equal(1, gauge:peek "ic_power_mode")
  end)

  it("has a driver whose settings pick the wrong profile and no charge APA on an LC709205F", function()
    local rig, cell, gauge = bench.powered { soc_pct = 20 }
    bench.start(gauge, 0x19, 1)
    cell:set { load_ma = -500 }
    assert.is_true(bench.worst_error_pct(rig, cell, gauge, 60) > 10)
  end)
end)
