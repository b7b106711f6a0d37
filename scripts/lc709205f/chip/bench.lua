-- A gauge on a cell, for scenarios that hold the emulator against the datasheet.
local gaugerig = require "gaugerig"

local bench = { ADDRESS = 0x0B, ZERO_C = 0x0AAC, APA_1000_MAH = 0x2D2D }

---The gauge has finished its power-on reset.
function bench.powered(cell_settings, chip_options, chip_name)
  local rig = gaugerig.new()
  local settings = { chemistry = "li-ion", capacity_mah = 1000, soc_pct = 60 }
  for key, value in pairs(cell_settings or {}) do settings[key] = value end
  local cell = rig:cell(settings)
  local options = { cell = cell }
  for key, value in pairs(chip_options or {}) do options[key] = value end
  local gauge = rig:chip(chip_name or "lc709205f", options)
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

---The rules broken so far, without the chip's name.
function bench.broken_rules(rig)
  local rules = {}
  for index, violation in ipairs(rig:violations()) do rules[index] = violation.rule:match "%.(.*)" end
  return rules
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
