local bench = require "bench"

-- Datasheet Table 6: code, access, initial value, and the lowest and highest values that may be written.
local table_6 = {
  { 0x03, "R", 0xFFFF }, { 0x04, "W", nil, 0xAA55, 0xAA58 }, { 0x05, "R", 0xFFFF }, { 0x06, "RW", 0x0D34, 0, 0xFFFF },
  { 0x07, "W", nil, 0xAA55, 0xAA55 }, { 0x08, "RW", 0x0BA6, 0x0980, 0x0DCC }, { 0x09, "R" }, { 0x0A, "RW", 0, 0, 1 },
  { 0x0B, "RW", nil, 0, 0xFFFF }, { 0x0C, "RW", 0x001E, 0, 0xFFFF }, { 0x0D, "RW", nil, 0, 0x64 },
  { 0x0E, "RW", 0x0D34, 0, 0xFFFF }, { 0x0F, "R" }, { 0x10, "R", 0x2710 }, { 0x11, "R" }, { 0x12, "RW", 0, 0, 4 },
  { 0x13, "RW", 0, 0, 0x64 }, { 0x14, "RW", 0, 0x09C4, 0x1388 }, { 0x15, "RW", 2, 1, 2 }, { 0x16, "RW", 0, 0, 3 },
  { 0x17, "R", 0 }, { 0x18, "RW", 0x2710, 0x0190, 0xFFFF }, { 0x19, "RW", 0x00C0 }, { 0x1A, "R", 0x1001 },
  { 0x1C, "RW", 2, 2, 0x1E }, { 0x1D, "RW", 0, 0x09C4, 0x1388 }, { 0x1E, "RW", 0, 0, 0x03E8 },
  { 0x1F, "RW", 0, 0x09C4, 0x1388 }, { 0x20, "RW", 0, 0x0980, 0x0DCC }, { 0x21, "RW", 0, 0x0980, 0x0DCC },
  { 0x22, "RW", 0, 0, 0x7FFF }, { 0x23, "RW", 0, 0x8000, 0xFFFF }, { 0x24, "RW", 0, 0, 0xFFFF },
  { 0x25, "RW", 0, 0, 0xFF }, { 0x26, "RW", 0, 0, 0xFFFF }, { 0x27, "RW", 0, 0, 0xFFFF }, { 0x28, "RW", 0, 0, 0xFFFF },
  { 0x29, "RW", 0, 0, 0xFFFF }, { 0x2A, "RW", 0, 0x09C4, 0x1388 }, { 0x2B, "RW", 0x1388, 0x09C4, 0x1388 },
  { 0x2C, "RW", 0x0980, 0x0980, 0x0DCC }, { 0x2D, "RW", 0x0DCC, 0x0980, 0x0DCC }, { 0x2E, "RW", 0, 0, 0x7FFF },
  { 0x2F, "RW", 0, 0x8000, 0xFFFF }, { 0x30, "R", 0x0BA6 }, { 0x31, "RW", 0x64, 0x0A, 0x07D0 }, { 0x32, "R", 0x64 },
  { 0x33, "R" }, { 0x34, "R" }, { 0x35, "R" }, { 0x36, "R" }, { 0x37, "R" },
}

local function breaks(rig, rule, action)
  local count_before = #rig:violations()
  action()
  for _, violation in ipairs { table.unpack(rig:violations(), count_before + 1) } do
    if violation.rule == "lc709205f." .. rule then return true end
  end
  return false
end

describe("LC709205F Table 6", function()
  it("has its initial values after every reset", function()
    local rig, _, gauge = bench.powered()
    for _ = 1, 2 do
      for _, row in ipairs(table_6) do
        if row[3] then assert.equal(row[3], gauge:read(row[1]) & 0xFFFF, ("0x%02X"):format(row[1])) end
      end
      for _, row in ipairs(table_6) do
        if row[5] then gauge:write(row[1], row[5]) end
      end
      gauge:reset()
      rig:run "100ms"
    end
  end)

  it("takes both ends of each range and nothing just outside", function()
    local rig, _, gauge = bench.powered()
    for _, row in ipairs(table_6) do
      local code, access, _, low, high = table.unpack(row, 1, 5)
      for _, value in ipairs(low and { low, high, low - 1, high + 1 } or {}) do
        local valid, label = value >= low and value <= high, ("0x%02X = %d"):format(code, value)
        if value >= 0 and value <= 0xFFFF then
          assert.equal(not valid, breaks(rig, "value_out_of_range", function() gauge:write(code, value) end), label)
          if access == "RW" then assert.equal(valid and value or high, gauge:peek(code) & 0xFFFF, label) end
        end
      end
    end
  end)

  it("takes 0 to disable a limit, and 0xFFFF for Discharge mode", function()
    local rig, _, gauge = bench.powered()
    for _, code in ipairs { 0x14, 0x1D, 0x1F, 0x20, 0x21, 0x22, 0x23 } do gauge:write(code, 0) end
    gauge:write("current_direction", 0xFFFF)
    assert.equal(0xFFFF, gauge:read "current_direction")
    assert.same({}, bench.broken_rules(rig))
  end)

  it("can clamp or store a value out of range", function()
    local _, _, gauge = bench.powered({}, { on_out_of_range = "clamp" })
    gauge:write("sense_resistance", 5)
    assert.equal(10, gauge:read "sense_resistance")
    gauge:write("sense_resistance", 3000)
    assert.equal(2000, gauge:read "sense_resistance")
    gauge:set { on_out_of_range = "store" }
    gauge:write("sense_resistance", 3000)
    assert.equal(3000, gauge:read "sense_resistance")
  end)

  it("gives each register its direction", function()
    local rig, _, gauge = bench.powered()
    for _, row in ipairs(table_6) do
      local code, access = row[1], row[2]
      local before = gauge:peek(code)
      assert.equal(access == "W", breaks(rig, "wrong_direction", function() gauge:read(code) end), code)
      assert.equal(access == "R", breaks(rig, "wrong_direction", function() gauge:write(code, 0x0BB8) end), code)
      if access == "R" then assert.equal(before, gauge:peek(code), code) end
    end
    assert.equal(0xFFFF, gauge:read "before_rsoc")
  end)

  it("prohibits every other code", function()
    local listed = {}
    for _, row in ipairs(table_6) do listed[row[1]] = true end
    for code = 0, 0xFF do
      local rig, _, gauge = bench.powered()
      assert.equal(not listed[code], breaks(rig, "prohibited_register", function() gauge:read(code) end), code)
      if not listed[code] then assert.equal(0xFFFF, gauge:read(code)) end
    end
  end)

  it("can refuse a prohibited code or direction with a NACK", function()
    local rig = bench.powered({}, { on_bad_register = "nack" })
    assert.same({ nil, "nack_data" }, { rig.i2c:transfer(bench.ADDRESS, { 0x40 }, 3) })
    assert.same({ nil, "nack_data" }, { rig.i2c:transfer(bench.ADDRESS, { 0x09, 0x55, 0xAA, 0x3B }) })
    assert.same({ nil, "nack_address" }, { rig.i2c:transfer(bench.ADDRESS, { 0x04 }, 3) })
  end)

  it("keeps its user ID and version across a reset", function()
    local rig, _, gauge = bench.powered({}, { user_id = 0xDEADBEEF, ic_version = 0x1234 })
    gauge:reset()
    rig:run "100ms"
    assert.same({ 0xBEEF, 0xDEAD, 0x1234 }, { gauge:read(0x36), gauge:read(0x37), gauge:read(0x11) })
  end)
end)
