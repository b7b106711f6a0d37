local expect = require "expect"
local gaugerig = require "gaugerig"
local rigs = require "rigs"

describe("a wrong argument", function()
  local rig, cell, gauge

  before_each(function() rig, gauge, cell = rigs.lc709205f() end)

  local cases = {
    ['"capacity_ma"; did you mean "capacity_mah"?'] = function() rig:cell { capacity_ma = 1 } end,
    ['"lion"; did you mean "li-ion"?'] = function() rig:cell { chemistry = "lion" } end,
    ['did you mean "lc709205f"?'] = function() rig:chip("LC709205", { cell = cell }) end,
    ['"voltge"; did you mean "cell_voltage"?'] = function() gauge:read "voltge" end,
    ['"rsco"; did you mean "rsoc"?'] = function() gauge:peek "rsco" end,
    ['"ALARM"; did you mean "ALARMB"?'] = function() gauge:pin "ALARM" end,
    ['"bad_src"; did you mean "bad_crc"?'] = function() rig:inject { kind = "bad_src" } end,
    ['"time"; did you mean "times"?'] = function() rig:inject { kind = "bad_crc", time = 2 } end,
    ['did you mean "lc709205f.crc_not_read"?'] = function() rig:allow_violation "crc_not_read" end,
    ['"violation"; did you mean "violations"?'] = function() rig:violation() end,
    ['"sec"; did you mean "s"?'] = function() rig:run "1sec" end,
    ['"m"; use one of: us, ms, s, min'] = function() rig:run "1m" end,
    ['"maybe"; use one of: ack, nack'] = function() gauge:set { on_bad_crc = "maybe" } end,
    ["call it with a colon: rig:run(...)"] = function() rig.run "1s" end,
    ["5 is not a duration"] = function() rig:run(5) end,
    ['"-1s" is not a duration'] = function() rig:run "-1s" end,
    ["longer than the limit of 200y"] = function() rig:run "1e30y" end,
    ["soc_pct must be a number from 0 to 100, not 101"] = function() cell:set { soc_pct = 101 } end,
    ["load_ma must be a number"] = function() cell:set { load_ma = 0 / 0 } end,
    ['temp_c must be a number from -60 to 150, not "5"'] = function() cell:set { temp_c = "5" } end,
    ["capacity_mah can be given only when"] = function() cell:set { capacity_mah = 5 } end,
    ["needs a pulse_width"] = function() cell:set { pulse_ma = 5 } end,
    ["protection must be true or false"] = function() rig:cell { protection = 0 } end,
    ["init_time must be from 50ms to 10s"] = function() rig:chip("lc709205f", { cell = cell, init_time = "1ms" }) end,
    ["the cell option must be a cell, not nil"] = function() rig:chip "lc709205f" end,
    ["takes a table of options, not an object"] = function() rig:chip("lc709205f", cell) end,
    ["belongs to another rig"] = function() gaugerig.new():chip("lc709205f", { cell = cell }) end,
    ["address 0x0B is already taken by lc709205f"] = function() rig:chip("lc709203f", { cell = cell }) end,
    ["from -32768 to 65535, not 65536"] = function() gauge:write("apa", 65536) end,
    ["has no register 0x02"] = function() gauge:peek(2) end,
    ["7-bit address must be a whole number from 0 to 127"] = function() rig.i2c:transfer(0xAA) end,
    ["bytes[2] must be a whole number from 0 to 255, not 256"] = function() rig.i2c:transfer(0x0B, { 1, 256 }) end,
    ["level must be a whole number from 0 to 1, not true"] = function() gauge:pin("ALARMB"):set(true) end,
    ["needs a kind"] = function() rig:inject {} end,
    ["only flip_bit takes a bit"] = function() rig:inject { kind = "stretch", bit = 1 } end,
    ["reading lc709205f.rsoc failed: nack_address"] = function() gauge:read "rsoc" end,
    ["cannot load the firmware nowhere.so: No such file"] = function() rig:firmware "nowhere.so" end,
    ["there is no fixture"] = function() gaugerig.fixture "nothing" end,
  }
  for _, fragment in ipairs(require("gaugerig.names").keys(cases)) do
    it("says " .. fragment, function()
      expect.error(fragment, cases[fragment])
      expect.error("arguments.lua:", cases[fragment])
    end)
  end
end)
