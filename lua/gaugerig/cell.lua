local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.class"
local errors = require "gaugerig.errors"
local options = require "gaugerig.options"

---@class gaugerig.Cell
---@field _rig gaugerig.Rig
---@field _handle lightuserdata
local Cell, construct = class.define "cell"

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
---@field inserted boolean
---@field tripped "over_voltage"|"under_voltage"|"over_current"|nil

local chemistries = catalogue.cell.chemistries
local cell_options = options.extend(catalogue.cell.options,
  { name = "chemistry", kind = "choice", choices = chemistries })
local insert_options = { { name = "reversed", kind = "flag" } }
local force_options = { { name = "voltage_mv", kind = "number", min = 0, max = 30000 } }

---@param rig gaugerig.Rig
---@param settings table?
---@return gaugerig.Cell
function Cell.new(rig, settings)
  local checked = options.check(settings, cell_options, "rig:cell")
  local chemistry = chemistries[(checked.chemistry or 0) + 1]
  checked.chemistry = nil
  local handle, problem = rig._core:add_cell(chemistry, checked)
  if not handle then errors.raise("rig:cell: %s", problem) end
  return construct { _rig = rig, _handle = handle }
end

---@param settings table
function Cell:set(settings)
  local checked = options.check_live(settings, cell_options, "cell:set")
  self._rig._core:note("cell: " .. options.describe(settings))
  local ok, problem = self._rig._core:set_cell(self._handle, checked)
  if not ok then errors.raise("cell:set: %s", problem) end
end

---Pins the terminal voltage. An empty table releases it.
---@param settings { voltage_mv?: number }
function Cell:force(settings)
  local voltage_mv = options.check(settings, force_options, "cell:force").voltage_mv
  self._rig._core:note(voltage_mv and ("cell forced to %g mV"):format(voltage_mv) or "cell released")
  self._rig._core:force_cell(self._handle, voltage_mv)
end

function Cell:remove()
  self._rig._core:note "cell removed"
  self._rig._core:place_cell(self._handle, "removed")
end

---@param settings { reversed?: boolean }?
function Cell:insert(settings)
  local placement = options.check(settings, insert_options, "cell:insert").reversed == 1 and "reversed" or "inserted"
  self._rig._core:note("cell " .. placement)
  self._rig._core:place_cell(self._handle, placement)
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
function Cell:extremes() return self._rig._core:cell_extremes(self._handle) end

function Cell:reset_extremes() self._rig._core:reset_extremes(self._handle) end

---@return gaugerig.CellState
function Cell:state() return self._rig._core:cell_state(self._handle) end

return Cell
