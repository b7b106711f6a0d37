-- The start of a scenario file that a test writes. Its bench() gives a rig that has run this long, its gauge and cell.
return function(duration)
  return ([[
local gaugerig = require "gaugerig"
local function bench()
  local rig = gaugerig.new()
  local cell = rig:cell { chemistry = "li-ion", capacity_mah = 1000, soc_pct = 60 }
  local gauge = rig:chip("lc709205f", { cell = cell })
  rig:run "%s"
  return rig, gauge, cell
end
]]):format(duration)
end
