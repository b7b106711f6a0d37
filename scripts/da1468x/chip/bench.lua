-- A DA1468x with no firmware. Addresses and bits are those of the vendor's register descriptions.
local gaugerig = require "gaugerig"
local helpers = require "helpers"

local Bench = { CC = 0x01, CV = 0x02, END_OF_CHARGE = 0x04, COLD = 0x08, TEMP_OK = 0x10, HOT = 0x20, DIE_HOT = 0x40 }
Bench.__index = Bench

---The cell is large, so that every current code is allowed and its voltage stays put.
function Bench.new(cell_settings, chip_options)
  local rig = gaugerig.new()
  local settings = helpers.with({ capacity_mah = 1000, soc_pct = 50 }, cell_settings)
  local options = helpers.with({ port = "dcp" }, chip_options)
  if settings.ocv_mv then settings.soc_pct = nil end
  options.cell = rig:cell(settings)
  return setmetatable({ rig = rig, cell = options.cell, chip = rig:chip("da1468x", options) }, Bench)
end

function Bench:charge(level_code, current_code, other_bits)
  self.rig.mmio:write16(0x50001B08, (other_bits or 0x2000) | current_code << 8 | 0x20 | level_code)
end

function Bench:status() return self.rig.mmio:read16(0x50001B0C) end

function Bench:current_ma() return self.cell:state().current_ma end

function Bench:convert(control, control2)
  self.chip:write("gp_adc_ctrl2", control2 or 0)
  self.chip:write("gp_adc_ctrl", control | 0x03)
  self.rig:run "1ms"
  return self.chip:read "gp_adc_result"
end

function Bench:broken_rules() return helpers.broken_rules(self.rig) end

return Bench
