-- The cell and the test conditions that the bench scripts share. Each is a --set NAME=VALUE; see docs/guides/bench.md.
local SourceMeter = require "source_meter"
local gaugerig = require "gaugerig"

local setting = gaugerig.setting
local setup = {
  cell = setting("cell", "li-ion-4.35"),
  capacity_mah = setting("capacity_mah", 0),
  temp_c = setting("temp_c", 25),
  health_pct = setting("health_pct", 100),
  cut_off_mv = setting("cut_off_mv", 3450),
  high_ma = setting("high_ma", 20),
  charge_ma = setting("charge_ma", 30),
  rest_s = 60 * setting("rest_min", 20),
}
local full_mv, initial_mv = setting("full_mv", 0), setting("initial_mv", 0)
assert(setup.high_ma > 0 and setup.charge_ma > 0, "high_ma and charge_ma must be above 0")

local WEARABLE_MAH = 40

---A name with a slash or the ending .profile is a file; any other is a chemistry.
---@param cell string?
---@return SourceMeter
function setup.bench(cell)
  cell = cell or setup.cell
  local rig, is_file = gaugerig.new(), cell:find "/" or cell:find "%.profile$"
  local bench = SourceMeter.new(rig, rig:cell {
    [is_file and "profile" or "chemistry"] = cell,
    capacity_mah = setup.capacity_mah ~= 0 and setup.capacity_mah or not is_file and WEARABLE_MAH or nil,
    temp_c = setup.temp_c,
    health_pct = setup.health_pct,
  })

  -- The first cell sets the product's voltages. A primary cell has neither.
  local rated_mv = bench.cell:state().charge_mv
  if rated_mv and not setup.full_mv then
    setup.full_mv = full_mv > 0 and full_mv or rated_mv
    setup.initial_mv = initial_mv > 0 and initial_mv or setup.full_mv - 15
  end
  return bench
end

---A bench whose cell is at the product's 100 %.
---@param cell string?
---@return SourceMeter
function setup.full_bench(cell)
  local bench = setup.bench(cell)
  if setup.initial_mv then bench:adjust(setup.initial_mv, setup.charge_ma, setup.rest_s) end
  return bench
end

---UM-B-075 section 6.9.
---@param cell string?
---@return number usable_mah
function setup.measure_capacity(cell)
  local bench = setup.full_bench(cell)
  local start_mah = bench:delivered_mah()
  bench:discharge(setup.high_ma, setup.cut_off_mv)
  local usable_mah = bench:delivered_mah() - start_mah
  assert(usable_mah > 0, ("at %g mA the full cell is already below cut_off_mv"):format(setup.high_ma))
  return usable_mah
end

return setup
