-- Battery profiling, by UM-B-075 section 6.7 and UM-B-134 section 5.2. One pass serves both.
local gaugerig = require "gaugerig"
local setup = require "setup"
local table_files = require "table_files"

local out = gaugerig.setting("out", ".")
local low_ma = gaugerig.setting("low_ma", 1)
local given_mah = gaugerig.setting("usable_mah", 0)
local second_cell = gaugerig.setting "second_cell"
assert(low_ma > 0 and low_ma < setup.high_ma, "low_ma must lie between 0 and high_ma")

local STEPS = 20
local END_OF_CHARGE_SHARE = 0.05

---@class Tables
---@field usable_mah number
---@field rested number[] millivolts from 0 % up, as the others
---@field low number[]
---@field high number[]
---@field charging number[]?

---@param cell string?
---@return Tables
local function profile(cell)
  local usable_mah = given_mah > 0 and given_mah or setup.measure_capacity(cell)
  local bench, tables = setup.full_bench(cell), { usable_mah = usable_mah, rested = {}, low = {}, high = {} }
  local full_mah = bench:delivered_mah()
  local function delivered_at(index) return full_mah + usable_mah * (STEPS + 1 - index) / STEPS end

  for index = STEPS + 1, 1, -1 do
    local length_s = 3600 * (delivered_at(index) - bench:delivered_mah()) / setup.high_ma
    local ends_at_cut_off = index == 1 and given_mah == 0
    if ends_at_cut_off then bench:discharge(setup.high_ma, setup.cut_off_mv) end
    tables.high[index] = ends_at_cut_off and bench:voltage_mv() or bench:draw(setup.high_ma, math.max(length_s, 0.1))
    assert(not bench.cell:state().tripped, ("the pack's protection cut off above %d %%"):format(5 * (index - 1)))
    tables.rested[index] = bench:draw(0, setup.rest_s)
    tables.low[index] = bench:draw(low_ma, 1)
  end
  for index = 1, setup.full_mv and STEPS + 1 or 0 do
    tables.charging = tables.charging or {}
    tables.charging[index] =
      bench:charge(setup.charge_ma, setup.full_mv, END_OF_CHARGE_SHARE * setup.charge_ma, delivered_at(index))
  end
  return tables
end

it("profiles the cell #bench", function()
  local tables = profile()
  local currents = { low_ma = low_ma, high_ma = setup.high_ma, charge_ma = setup.charge_ma }
  gaugerig.write_file(out .. "/result.txt", table_files.result(tables))
  gaugerig.write_file(out .. "/custom_socf_battery_profile.h",
    table_files.profile_header(currents, tables, second_cell and profile(second_cell)))
  gaugerig.write_file(out .. "/socf_luts.h", table_files.luts_header(currents, tables))
  print(("%.2f mAh usable; wrote result.txt, custom_socf_battery_profile.h and socf_luts.h"):format(tables.usable_mah))
end)
