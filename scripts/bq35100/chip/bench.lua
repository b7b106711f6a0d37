-- A bq35100 on a cell, driven byte by byte as TI's documents describe.
local gaugerig = require "gaugerig"
local helpers = require "helpers"

local Bench = {
  ACC = 0x80, SOH = 0x81, EOS = 0x82,
  START = 0x0011, STOP = 0x0012, SEAL = 0x0020, RESET = 0x0041, NEW_BATTERY = 0xA613,
  FLASHF = 0x8000, INITCOMP = 0x0080, G_DONE = 0x0040,
}
Bench.__index = Bench

---GE is still low. flash holds values that the factory set.
function Bench.off(cell_settings, flash, chip_options)
  local rig = gaugerig.new()
  local cell = rig:cell(helpers.with({ chemistry = "li-socl2" }, cell_settings))
  local gauge = rig:chip("bq35100", helpers.with({ cell = cell, flash = flash }, chip_options))
  return setmetatable({ rig = rig, cell = cell, gauge = gauge, flash = gauge.flash }, Bench)
end

---The gauge has reached INITCOMP.
function Bench.on(...)
  local bench = Bench.off(...)
  bench:power_cycle()
  return bench
end

function Bench:power_cycle()
  self.gauge:pin("GE"):set(0)
  self.rig:run "10ms"
  self.gauge:pin("GE"):set(1)
  self.rig:run "300ms"
end

---"00 40 12" as a list of bytes.
function Bench.bytes(hex)
  local list = {}
  for pair in hex:gmatch "%x%x" do table.insert(list, tonumber(pair, 16)) end
  return list
end

function Bench:send(hex) return self.rig.i2c:transfer(0x55, Bench.bytes(hex)) end

---The reply as hex.
function Bench:fetch(command, count)
  local reply = assert(self.rig.i2c:transfer(0x55, command and { command }, count))
  return (("%02X "):rep(count):format(table.unpack(reply)):sub(1, -2))
end

function Bench:control(subcommand, wait)
  self.gauge:write("control", subcommand)
  if wait then self.rig:run(wait) end
end

function Bench:status(mask) return self.gauge:read "control" & (mask or 0xFFFF) end

function Bench:alert_pin() return self.gauge:pin("ALERT"):get() end

---A correct write of data flash through the MAC registers, and the customary wait.
function Bench:write_flash(address, hex)
  local frame, sum = { 0x3E, address & 0xFF, address >> 8, table.unpack(Bench.bytes(hex)) }, 0
  for index = 2, #frame do sum = sum + frame[index] end
  assert(self.rig.i2c:transfer(0x55, frame))
  assert(self.rig.i2c:transfer(0x55, { 0x60, ~sum & 0xFF, #frame + 1 }))
  self.rig:run "100ms"
end

function Bench:read_flash(address, count)
  self.gauge:write("manufacturer_access_control", address)
  return self:fetch(0x40, count)
end

function Bench:stop_and_wait()
  self:control(Bench.STOP)
  self.rig:run_until(function() return self.gauge:peek "control" & Bench.G_DONE ~= 0 end, "20s")
end

---One EOS measurement, by section 3.1.2.2 of the TIDA-01546 guide, after a rest.
function Bench:pulse(load_ma, length)
  self.gauge:pin("GE"):set(0)
  self.rig:run "20min"
  self:power_cycle()
  self:control(Bench.START, "1s")
  self.cell:set { load_ma = load_ma or 50 }
  self.rig:run(length or "100ms")
  self.cell:set { load_ma = 0 }
  self:stop_and_wait()
end

function Bench:broken_rules() return helpers.broken_rules(self.rig) end

return Bench
