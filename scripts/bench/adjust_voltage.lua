-- UM-B-075 section 6.10: brings the cell to a rested voltage.
local gaugerig = require "gaugerig"
local setup = require "setup"

local from_pct = gaugerig.setting("from_pct", 50)
local target_mv = gaugerig.setting("target_mv", 0)

it("adjusts the cell's voltage #bench", function()
  local bench = setup.bench()
  bench.cell:set { soc_pct = from_pct }
  local rested_mv = bench:adjust(target_mv > 0 and target_mv or assert(setup.initial_mv, "set target_mv"),
    setup.charge_ma, setup.rest_s)
  print(("%.1f mV at rest after %.1f h, with %+.2f mAh; the cell holds %.1f %%"):format(rested_mv,
    bench.rig:now_s() / 3600, -bench:delivered_mah(), bench.cell:state().soc_pct))
end)
