-- A new rig with one gauge on a cell. Each call returns the rig, the gauge and the cell.
local gaugerig = require "gaugerig"

local rigs = {}

---With a duration, the rig has run for that long. The gauge answers after 100 ms.
function rigs.lc709205f(duration, cell_options)
  local rig = gaugerig.new()
  local cell = rig:cell(cell_options)
  local gauge = rig:chip("lc709205f", { cell = cell })
  if duration then rig:run(duration) end
  return rig, gauge, cell
end

---The gauge has been enabled for the duration.
function rigs.bq35100(duration, load_ma)
  local rig = gaugerig.new()
  local cell = rig:cell { chemistry = "li-socl2", load_ma = load_ma }
  local gauge = rig:chip("bq35100", { cell = cell })
  gauge:pin("GE"):set(1)
  rig:run(duration)
  return rig, gauge, cell
end

return rigs
