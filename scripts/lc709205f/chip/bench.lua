-- A gauge on a cell, for scenarios that hold the emulator against the datasheet.
local gaugerig = require "gaugerig"
local helpers = require "helpers"

local bench = { ADDRESS = 0x0B, ZERO_C = 0x0AAC, APA_1000_MAH = 0x2D2D, broken_rules = helpers.broken_rules }

---The gauge has finished its power-on reset.
function bench.powered(cell_settings, chip_options, chip_name)
  local rig = gaugerig.new()
  local cell = rig:cell(helpers.with({ chemistry = "li-ion", capacity_mah = 1000, soc_pct = 60 }, cell_settings))
  local gauge = rig:chip(chip_name or "lc709205f", helpers.with({ cell = cell }, chip_options))
  rig:run "100ms"
  return rig, cell, gauge
end

---The starting flow of Figure 22.
function bench.start(gauge, apa, profile)
  gauge:write("apa", apa or bench.APA_1000_MAH)
  gauge:write("change_of_the_parameter", profile or 0)
  gauge:write("status_bit", 1)
  gauge:write("ic_power_mode", 1)
  gauge:write("battery_status", 0)
end

---The gauge is set up and has taken its first sample.
function bench.running(...)
  local rig, cell, gauge = bench.powered(...)
  bench.start(gauge)
  rig:run "1s"
  return rig, cell, gauge
end

---The largest gap between RSOC and the cell's truth, until the cell reaches a charge.
function bench.worst_error_pct(rig, cell, gauge, until_soc_pct)
  local worst, falling = 0, cell:state().soc_pct > until_soc_pct
  rig:run_until(function()
    local state = cell:state()
    worst = math.max(worst, math.abs(gauge:peek "rsoc" - state.soc_pct))
    return (state.soc_pct <= until_soc_pct) == falling
  end, "1d", { every = "10s" })
  return worst
end

return bench
