-- The quantities that the firmware reads, the values to take each through, and how to set one.
local Chip = require "gaugerig.rig.chip"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"

local quantities = {}

---A register that holds a quantity, as (number + offset) * scale.
---@class gaugerig.Source: gaugerig.Habit
---@field scale number
---@field offset number
---@field size_bytes integer
---@field unit string?
---@field is_present boolean it is no record of an earlier value
---@field can_be_pinned boolean

---@class gaugerig.Quantity
---@field name string as in the chip's table
---@field chip string
---@field title string
---@field word string for the name of a finding
---@field family string of units
---@field unit string
---@field sources gaugerig.Source[] the first is the one to name
---@field gap_s number? between its reads, if they keep coming
---@field is_rare boolean?
---@field rest number
---@field steps number[] rising
---@field trusted number[] from and to which value no sane firmware would call a reading implausible
---@field everyday number[] from and to which value any product works
---@field capacity_mah number? of its cell
---@field nudge number a value a little away from rest

-- The steps are uneven, so that nothing but the quantity can be in proportion to them.
local percentages = { 0, 1, 4, 9, 14, 19, 26, 37, 44, 53, 68, 77, 86, 93, 99, 100 }
local capacities_mah = { 0, 3, 28, 71, 190, 340, 470, 810, 1230, 2150, 3400, 4900, 6400 }
local minutes = { 0, 7, 45, 130, 270, 410, 950, 1500, 3300, 9000, 34000 }
local resistances_mohm = { 90, 240, 610, 1500, 3400, 7700, 12000, 21000, 31000 }

---@param title string
---@return table
local function temperature(title)
  return { title = title, word = "temperature", family = "temperature", unit = "C", nudge = -7,
    steps = { -29, -19.6, -12.4, -5.3, -0.6, 4.1, 9.7, 17.2, 30.3, 34.6, 41.5, 47.9, 55.2, 59.4, 66, 79 },
    trusted = { -13, 48 }, everyday = { -6, 42 } }
end

---@param title string
---@param word string
---@param family string
---@param unit string
---@param steps number[]
---@return table
local function estimate(title, word, family, unit, steps)
  return { title = title, word = word, family = family, unit = unit, steps = steps,
    trusted = { steps[2], steps[#steps] }, everyday = { steps[4], steps[#steps - 3] } }
end

local kinds = {
  cell_voltage_mv = { title = "cell voltage", word = "voltage", family = "voltage", unit = "mV", nudge = -130,
    steps = { 2150, 2420, 2610, 2790, 2905, 3007, 3080, 3160, 3255, 3340, 3415, 3490, 3565, 3630, 3705, 3770, 3860,
      3945, 4005, 4070, 4130, 4190, 4290, 4380 } },
  cell_current_ma = { title = "cell current", word = "current", family = "current", unit = "mA", nudge = -9,
    steps = { -2300, -1150, -700, -420, -270, -140, -90, -37, -11, -3, 3, 11, 37, 90, 140, 270, 420, 700, 1150, 2300 },
    trusted = { -420, 420 }, everyday = { -90, 90 } },
  cell_temperature_c = temperature "cell temperature",
  die_temperature_c = temperature "the gauge's temperature",
  ambient_temperature_c = temperature "ambient temperature",
  state_of_charge_pct = estimate("state of charge", "charge", "percentage", "%", percentages),
  health_pct = estimate("state of health", "health", "percentage", "%", percentages),
  accumulated_charge_mah = { title = "accumulated charge", word = "accumulated_charge", family = "charge", unit = "mAh",
    steps = { -19000, -9000, -4500, -2300, -2050, -1400, -900, -470, -260, -70, -40, -31, -7, -0.4, 0 },
    trusted = { -19000, 0 }, everyday = { -260, 0 }, nudge = -140 },
  remaining_capacity_mah = estimate("remaining capacity", "capacity", "charge", "mAh", capacities_mah),
  full_capacity_mah = estimate("full capacity", "capacity", "charge", "mAh", capacities_mah),
  time_to_empty_min = estimate("time to empty", "time", "time", "min", minutes),
  time_to_full_min = estimate("time to full", "time", "time", "min", minutes),
  resistance_mohm = estimate("cell resistance", "resistance", "resistance", "mOhm", resistances_mohm),
  scaled_resistance_mohm = estimate("scaled resistance", "resistance", "resistance", "mOhm", resistances_mohm),
}

local LEAST_TRUSTED_LI_ION_MV, LEAST_POWERED_MV, ONE_CELL_MV = 3000, 2850, 4500
local LEAST_NUDGED_MV = 400

---@param chip gaugerig.Chip
---@param habit gaugerig.Habit
---@param is_written boolean
---@return gaugerig.Source
local function source_of(chip, habit, is_written)
  local row, source = Chip.type(chip).register_named[habit.register], {}
  for key, value in pairs(habit) do source[key] = value end
  source.scale = row.scale * (row.times_option and Chip.option(chip, row.times_option) or 1)
    / (row.over_option and Chip.option(chip, row.over_option) or 1)
  source.offset, source.size_bytes, source.unit = row.offset or 0, row.size_bytes, row.unit
  source.is_present = row.kind == "measurement"
  -- Firmware that writes a register reads it back.
  source.can_be_pinned = habit.is_tapped and source.is_present and not is_written
  return source
end

---@param source gaugerig.Source
---@param number integer
---@return number
function quantities.value_of(source, number) return (number + source.offset) * source.scale end

---@param source gaugerig.Source
---@param value number
---@return integer
function quantities.number_for(source, value) return math.floor(value / source.scale - source.offset + 0.5) end

---@param quantity gaugerig.Quantity
---@param cell gaugerig.CellState
---@return number[] steps for this cell or pack
local function fit_voltages(quantity, cell)
  local series, steps = math.ceil(quantity.rest / ONE_CELL_MV), {}
  local top_mv = cell.charge_mv or quantity.rest
  for _, step in ipairs(quantity.steps) do
    if step * series <= 1.06 * top_mv then table.insert(steps, step * series) end
  end
  quantity.trusted = { cell.charge_mv and LEAST_TRUSTED_LI_ION_MV * series or 0.8 * top_mv, top_mv }
  quantity.everyday = { (cell.charge_mv and 0.8 or 0.9) * top_mv, top_mv }
  return steps
end

---Keeps the steps that the chip can report, and that this cell can reach.
---@param quantity gaugerig.Quantity
---@param chip gaugerig.Chip
local function choose_steps(quantity, chip)
  local source, cell = quantity.sources[1], Chip.cell(chip) and Chip.cell(chip):state()
  local row, range = Chip.type(chip).register_named[source.register], knowledge_of(chip).ranges[quantity.name] or {}
  local value_count = 1 << 8 * row.size_bytes
  local low, high = row.signed and -value_count // 2 or 0, (row.signed and value_count // 2 or value_count) - 1
  if row.min ~= row.max then low, high = row.min, row.max end
  low = math.max(quantities.value_of(source, low), range[1] or -math.huge)
  high = math.min(quantities.value_of(source, high), range[2] or math.huge)
  if quantity.name == "accumulated_charge_mah" and cell then low = math.max(low, -cell.capacity_mah) end

  quantity.capacity_mah = cell and cell.capacity_mah or nil

  local steps = {}
  for _, step in ipairs(quantity.name == "cell_voltage_mv" and fit_voltages(quantity, cell) or quantity.steps) do
    step = quantities.value_of(source, quantities.number_for(source, step))
    local is_new = step ~= steps[#steps] and math.abs(step - quantity.rest) > 0.005 * math.abs(quantity.rest)
    if is_new and step >= low and step <= high then table.insert(steps, step) end
  end
  quantity.steps = steps
end

---@param name string
---@param chip gaugerig.Chip
---@param sources gaugerig.Source[]
---@return gaugerig.Quantity
local function of_registers(name, chip, sources)
  local quantity = { name = name, chip = chip.name, sources = sources }
  for key, value in pairs(kinds[name]) do quantity[key] = value end
  for index, source in ipairs(sources) do
    local should_lead = source.gap_s and source.is_present and not sources[1].gap_s
    if should_lead then table.insert(sources, 1, table.remove(sources, index)) end
  end
  for _, source in ipairs(sources) do
    -- A register that is read only in the start-up, beside one that is polled, serves to calibrate.
    source.can_be_pinned = source.can_be_pinned and (source.gap_s ~= nil or not sources[1].gap_s)
    if source.gap_s then
      quantity.gap_s = math.max(quantity.gap_s or 0, source.gap_s)
      quantity.is_rare = quantity.is_rare or source.is_rare
    end
  end
  quantity.rest = quantities.value_of(sources[1], sources[1].latest)
  choose_steps(quantity, chip)
  local steps = quantity.steps
  local is_in_range = steps[1] and quantity.rest > steps[1] and quantity.rest <= 1.01 * steps[#steps]
  quantity.nudge = quantity.nudge and quantity.rest + quantity.nudge
    or is_in_range and 0.78 * quantity.rest or steps[#steps // 2 + 1]
  return quantity
end

---@param input gaugerig.Input
---@param chip gaugerig.Chip
---@param period_s number?
---@return gaugerig.Quantity
local function of_input(input, chip, period_s)
  local rest, steps = Chip.option(chip, input.option) or 0, {}
  for _, step in ipairs(input.steps) do steps[#steps + 1] = step ~= rest and step or nil end
  return { name = input.quantity, chip = chip.name, title = input.quantity:gsub("_mv$", ""):gsub("_", " "),
    word = "input", family = "voltage", unit = "mV", sources = {}, gap_s = period_s, rest = rest, steps = steps,
    trusted = { steps[2], steps[#steps - 1] }, everyday = { rest, rest },
    nudge = rest > LEAST_NUDGED_MV and 0.85 * rest or rest + LEAST_NUDGED_MV / 2 }
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return gaugerig.Quantity[]
function quantities.list(play, learned)
  local list, is_written, is_addressed = {}, {}, {}
  for _, habit in ipairs(learned.transfers) do
    is_addressed[habit.chip] = true
    if habit.direction == "write" then is_written[habit.chip .. (habit.register or "")] = true end
  end
  for _, chip in ipairs(play.chips) do
    local sources = {}
    for _, kind in ipairs { "measurement", "history" } do
      for _, habit in ipairs(learned.replies) do
        local row = habit.chip == chip.name and Chip.type(chip).register_named[habit.register]
        if row and row.kind == kind and kinds[row.quantity] and (kind == "measurement" or sources[row.quantity]) then
          sources[row.quantity] = sources[row.quantity] or {}
          table.insert(sources[row.quantity], source_of(chip, habit, is_written[chip.name .. row.name]))
        end
      end
    end
    for _, name in ipairs(names.keys(sources)) do table.insert(list, of_registers(name, chip, sources[name])) end
    for place, input in ipairs(is_addressed[chip.name] and knowledge_of(chip).inputs or {}) do
      local is_free = not Chip.is_wired(chip, Chip.type(chip).inputs[place])
      if is_free then table.insert(list, of_input(input, chip, learned.chip_periods_s[chip.name])) end
    end
  end
  return list
end

---@param quantity gaugerig.Quantity
---@return boolean is_physical the chip measures it, and does not estimate it
function quantities.is_physical(quantity)
  return quantity.name:find "^cell_" ~= nil or quantity.name == "die_temperature_c" or not quantity.sources[1]
end

---A product may well go quiet as its cell runs down, but not for the weather or its own load.
---@param quantity gaugerig.Quantity
---@return boolean
function quantities.is_ambient(quantity) return quantity.family == "temperature" or quantity.family == "current" end

---A lasting fault under which the firmware cannot read the quantity.
---@param learned gaugerig.Habits
---@param quantity gaugerig.Quantity
---@return gaugerig.FaultSpec
function quantities.read_failure(learned, quantity)
  local fault = { kind = "nack_address", chip = quantity.chip, direction = "read", times = "forever" }
  -- A register that is read only along with another cannot fail alone.
  for _, habit in ipairs(learned.transfers) do
    local is_its_read = habit.chip == quantity.chip and habit.direction == "read"
    if is_its_read and habit.register == quantity.sources[1].register then fault.register = habit.register end
  end
  return fault
end

---Has the chip reply with a value, whatever it measures.
---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param value number? none gives the registers back to the chip
function quantities.pin(play, quantity, value)
  for _, source in ipairs(quantity.sources) do
    local raw = value and quantities.number_for(source, value) & (1 << 8 * source.size_bytes) - 1
    if source.can_be_pinned then play.probe:pin_reply(source.key, raw) end
  end
end

---Changes the cell or the input itself, though never so far that the chip loses its supply.
---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param value number
function quantities.move(play, quantity, value)
  local chip, name = play:chip(quantity.chip), quantity.name
  local cell = Chip.cell(chip)
  if not quantity.sources[1] then
    for _, input in ipairs(knowledge_of(chip).inputs) do
      if input.quantity == name then input.set(chip, value) end
    end
  elseif name == "cell_voltage_mv" then
    cell:force { voltage_mv = math.max(value, LEAST_POWERED_MV * math.ceil(quantity.rest / ONE_CELL_MV)) }
  elseif name == "cell_current_ma" then
    cell:set { load_ma = -value }
  elseif quantities.is_physical(quantity) then
    cell:set { temp_c = value }
  elseif name == "state_of_charge_pct" and not quantity.sources[1].is_tapped then
    cell:set { soc_pct = value }
  end
end

---Does both, so that the value is exact and alarms agree with it. A large current would soon empty the cell.
---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param value number
function quantities.set(play, quantity, value)
  quantities.pin(play, quantity, value)
  local source = quantity.sources[1]
  local is_pin_enough = source and source.can_be_pinned and (play.subject.stimulus or quantity.family == "current")
  if not is_pin_enough then quantities.move(play, quantity, value) end
end

return quantities
