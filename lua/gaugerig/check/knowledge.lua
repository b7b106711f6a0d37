-- What `check` knows of a chip: what its tables say, and what its file in chips/ adds.
local Chip = require "gaugerig.rig.chip"
local chip_file = require "gaugerig.chips"

---@class gaugerig.ChipKnowledge: gaugerig.ChipFile with a default for move, ramps and alarms
---@field has_crc boolean
---@field settings fun(chip: gaugerig.Chip): table<string, any> what firmware sets up, and the chip then keeps

---@type gaugerig.Ramp[]
local cell_ramps = {
  { name = "temperature", steps = { 20, 5, -10 }, set = function(chip, c) Chip.cell(chip):set { temp_c = c } end },
  { name = "current", steps = { 40, 15, -10 }, set = function(chip, ma) Chip.cell(chip):set { load_ma = -ma } end },
}

-- How to change each quantity a little. The first that a chip measures is used.
---@type { quantity: string, move: fun(cell: gaugerig.Cell, now: gaugerig.CellState) }[]
local cell_moves = {
  { quantity = "cell_voltage_mv", move = function(cell, now) cell:force { voltage_mv = now.voltage_mv + 100 } end },
  { quantity = "cell_temperature_c", move = function(cell, now) cell:set { temp_c = now.temp_c + 3 } end },
  { quantity = "cell_current_ma", move = function(cell, now) cell:set { load_ma = 10 - now.current_ma } end },
  { quantity = "state_of_charge_pct", move = function(cell, now) cell:set { soc_pct = now.soc_pct * 0.9 } end },
}

---@param chip_type gaugerig.ChipType
---@return fun(chip: gaugerig.Chip)
local function usual_move(chip_type)
  local is_measured = {}
  for _, row in ipairs(chip_type.needs_cell and chip_type.registers or {}) do
    if row.kind == "measurement" and row.quantity then is_measured[row.quantity] = true end
  end
  for _, way in ipairs(cell_moves) do
    if is_measured[way.quantity] then return function(chip) way.move(Chip.cell(chip), Chip.cell(chip):state()) end end
  end
  return function() end
end

local function no_alarms() return {} end

---Each case reads the settings many times, so the tables are searched only once.
---@param chip_type gaugerig.ChipType
---@return fun(chip: gaugerig.Chip): table<string, any>
local function settings_reader(chip_type)
  local codes, flash_names = {}, {}
  for _, row in ipairs(chip_type.registers or {}) do
    if row.kind == "setting" and not row.varies then codes[row.name] = row.code end
  end
  for _, field in ipairs(chip_type.flash and chip_type.flash.fields or {}) do
    if field.address < chip_type.flash_settings_end then table.insert(flash_names, field.name) end
  end
  return function(chip)
    local values = {}
    for name, code in pairs(codes) do values[name] = Chip.peek_code(chip, code) end
    for _, name in ipairs(flash_names) do values[name] = chip.flash:get(name) end
    return values
  end
end

---@param chip_type gaugerig.ChipType
---@return gaugerig.ChipKnowledge
local function gather(chip_type)
  local file = chip_file(chip_type)
  return {
    has_crc = chip_type.has_crc or false,
    settings = settings_reader(chip_type),
    move = file.move or usual_move(chip_type),
    ramps = file.ramps or chip_type.needs_cell and cell_ramps or {},
    alarms = file.alarms or no_alarms,
    latched = file.latched,
    harm = file.harm,
  }
end

---@type table<gaugerig.ChipType, gaugerig.ChipKnowledge>
local gathered = {}

---@param chip gaugerig.Chip
---@return gaugerig.ChipKnowledge
return function(chip)
  local chip_type = Chip.type(chip)
  if not gathered[chip_type] then gathered[chip_type] = gather(chip_type) end
  return gathered[chip_type]
end
