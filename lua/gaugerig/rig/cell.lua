local catalogue = require "gaugerig.catalogue"
local cell_profile = require "gaugerig.formats.cell_profile"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local load_log = require "gaugerig.measurements.load_log"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"
local text_file = require "gaugerig.formats.text_file"

local Cell = {}

---@class gaugerig.Cell
---@field _backplane gaugerig.Backplane
---@field _has_set_charge boolean
---@field _handle lightuserdata
local methods, construct = class.define "cell"

---@class gaugerig.CellState
---@field voltage_mv number at the terminals
---@field current_ma number charging is positive
---@field soc_pct number
---@field temp_c number
---@field ocv_mv number where the voltage would come to rest
---@field capacity_mah number after ageing
---@field health_pct number
---@field resistance_mohm number
---@field delivered_mah number net charge that has left through the terminals
---@field passivation_pct number
---@field charge_mv number? the rated charging voltage; a primary cell has none
---@field inserted boolean
---@field tripped "over_voltage"|"under_voltage"|"over_current"|nil

local chemistries = catalogue.cell.chemistries
local cell_options = options.extend(catalogue.cell.options,
  { name = "chemistry", kind = "choice", choices = chemistries }, { name = "profile", kind = "text" })
local insert_options = { { name = "reversed", kind = "flag" } }
local force_options = { { name = "voltage_mv", kind = "number", min = 0, max = 30000 } }
local play_options = {
  { name = "loop", kind = "flag" },
  { name = "charge_sign", kind = "choice", choices = { "positive", "negative" } },
  { name = "decimal_mark", kind = "choice", choices = { "point", "comma" } },
  { name = "time_column", kind = "any" },
  { name = "time_unit", kind = "text" },
  { name = "current_column", kind = "any" },
  { name = "current_unit", kind = "text" },
}

---@param backplane gaugerig.Backplane
---@param chemistry string|lightuserdata
---@param checked table
---@return gaugerig.Cell
local function add(backplane, chemistry, checked)
  checked.chemistry, checked.profile = nil, nil
  for _, key in ipairs(names.keys(checked)) do
    if key ~= "capacity_mah" and key ~= "soc_pct" then needs.emulation("the cell's " .. key) end
  end
  local handle, problem = backplane.core:add_cell(chemistry, checked)
  if not handle then errors.raise("rig:cell: %s", problem) end
  return construct { _backplane = backplane, _handle = handle, _has_set_charge = checked.soc_pct ~= nil }
end

---@param backplane gaugerig.Backplane
---@param profile gaugerig.Profile
---@param settings table
---@return gaugerig.Cell
function Cell.of_profile(backplane, profile, settings)
  local chemistry = backplane.core:add_profile(cell_profile.pack(profile))
  return add(backplane, chemistry, options.check(settings, cell_options, "rig:cell"))
end

---@param backplane gaugerig.Backplane
---@param settings table?
---@return gaugerig.Cell
function Cell.new(backplane, settings)
  local checked = options.check(settings, cell_options, "rig:cell")
  if not checked.profile then return add(backplane, chemistries[(checked.chemistry or 0) + 1], checked) end
  if checked.chemistry then errors.raise "rig:cell takes a chemistry or a profile, not both" end
  local profile = cell_profile.parse(text_file.read(checked.profile, "rig:cell"))
  if not (profile.capacity_mah or checked.capacity_mah) then
    errors.raise("rig:cell: %s has no capacity, so give capacity_mah", checked.profile)
  end
  return Cell.of_profile(backplane, profile, settings)
end

---@param cell gaugerig.Cell
---@return boolean
function Cell.has_set_charge(cell) return cell._has_set_charge end

---@param settings table
function methods:set(settings)
  needs.emulation "cell:set"
  local checked = options.check_live(settings, cell_options, "cell:set")
  self._backplane.core:note("cell: " .. options.describe(settings))
  local ok, problem = self._backplane.core:set_cell(self._handle, checked)
  if not ok then errors.raise("cell:set: %s", problem) end
end

---Pins the terminal voltage. An empty table releases it.
---@param settings { voltage_mv?: number }
function methods:force(settings)
  needs.emulation "cell:force"
  local voltage_mv = options.check(settings, force_options, "cell:force").voltage_mv
  self._backplane.core:note(voltage_mv and ("cell forced to %g mV"):format(voltage_mv) or "cell released")
  self._backplane.core:force_cell(self._handle, voltage_mv)
end

---Draws the current in a CSV file, on top of the other loads. With no file, it stops doing so.
---@param path string?
---@param settings table?
---@return number length_s
function methods:play(path, settings)
  needs.emulation "cell:play"
  local loops = options.check(settings, play_options, "cell:play").loop == 1
  local steps, length_s = "", 0
  if path ~= nil then steps, length_s = load_log.read(path, settings or {}) end
  self._backplane.core:note(path and "cell plays " .. path or "cell stops playing")
  self._backplane.core:play_load(self._handle, steps, loops)
  return length_s
end

function methods:remove()
  needs.emulation "cell:remove"
  self._backplane.core:note "cell removed"
  self._backplane.core:place_cell(self._handle, "removed")
end

---@param settings { reversed?: boolean }?
function methods:insert(settings)
  needs.emulation "cell:insert"
  local placement = options.check(settings, insert_options, "cell:insert").reversed == 1 and "reversed" or "inserted"
  self._backplane.core:note("cell " .. placement)
  self._backplane.core:place_cell(self._handle, placement)
end

---@class gaugerig.CellExtremes
---@field highest_mv number
---@field lowest_mv number
---@field largest_charge_ma number
---@field largest_drain_ma number
---@field charged_mah number
---@field drained_mah number

---What the cell itself has been through, since it was made or since reset_extremes.
---@return gaugerig.CellExtremes
function methods:extremes()
  needs.emulation "cell:extremes"
  return self._backplane.core:cell_extremes(self._handle)
end

function methods:reset_extremes() self._backplane.core:reset_extremes(self._handle) end

---@return gaugerig.CellState
function methods:state()
  needs.emulation "cell:state"
  return self._backplane.core:cell_state(self._handle)
end

return Cell
