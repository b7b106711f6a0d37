-- Works out which of the firmware's pins go to a chip's enable input and to its alarm output.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local Play = require "gaugerig.check.play"
local Rig = require "gaugerig.rig"
local catalogue = require "gaugerig.catalogue"
local habits = require "gaugerig.check.learn.habits"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local subjects = require "gaugerig.check.play.subjects"

local wiring = {}

---@alias gaugerig.Wires table<integer, { chip: string, pin: string }>

local LEAST_POWER_UP_S = 1e-3
local MOST_INPUTS = 8

---@param subject gaugerig.Subject
---@return gaugerig.Wires wires those of the ready rigs: each chip's pins in turn, from 0
local function ready_wires(subject)
  local wires, count = {}, 0
  for _, chip in ipairs(Rig.chips(subjects.build(subject))) do
    for _, pin in ipairs(Chip.type(chip).pins) do wires[count], count = { chip = chip.name, pin = pin }, count + 1 end
  end
  return wires
end

---@class gaugerig.OutputPin
---@field level integer
---@field rose_s number
---@field has_fallen boolean?
---@field high_count integer of the chip's transfers
---@field lead_s number the shortest time from a rise to a transfer
---@field is_fresh boolean? no transfer has come since it rose

---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@return table<integer, gaugerig.OutputPin> pins those that were high for nearly all of the chip's recent transfers
local function pins_high_in_traffic(play, chip)
  local pins, index, count = {}, 1, 0
  for _, transfer in ipairs(play.rig:transfers()) do
    while play.times_s[index] and play.times_s[index] <= transfer.time_s do
      local letter, number, level = play.entries[index]:byte(1, 3)
      if letter == ("P"):byte() then
        local pin = pins[number] or { level = 0, high_count = 0, lead_s = math.huge }
        pin.has_fallen = pin.has_fallen or level < pin.level
        pins[number], pin.level, pin.rose_s, pin.is_fresh = pin, level, play.times_s[index], true
      end
      index = index + 1
    end
    count = count + (transfer.chip == chip.name and 1 or 0)
    for _, pin in pairs(transfer.chip == chip.name and pins or {}) do
      pin.high_count = pin.high_count + pin.level
      if pin.level == 1 and pin.is_fresh then pin.lead_s = math.min(pin.lead_s, transfer.time_s - pin.rose_s) end
      pin.is_fresh = false
    end
  end
  for number, pin in pairs(pins) do
    if pin.high_count < 0.8 * count or count == 0 then pins[number] = nil end
  end
  return pins
end

---A lamp that shows activity is also high in each transfer. But firmware waits after it switches a chip on, and sends
---it a command.
---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@param chip gaugerig.Chip
---@param usual integer the ready rig's pin
---@return integer? number
---@return integer? doubtful a pin that may be a lamp
local function find_enable(play, learned, chip, usual)
  local pins, keeps_writing, best, best_rank, doubtful = pins_high_in_traffic(play, chip), false, nil, 0, nil
  for _, habit in ipairs(learned.transfers) do
    keeps_writing = keeps_writing or habit.chip == chip.name and habit.direction == "write" and habit.gap_s ~= nil
  end
  for _, number in ipairs(names.keys(pins)) do
    local pin = pins[number]
    local waits = pin.lead_s >= LEAST_POWER_UP_S
    local rank = pin.has_fallen and (waits and 4 or (keeps_writing or number == usual) and 3 or 0) or 1
    if rank == 0 then doubtful = number end
    if rank > 0 and number == usual then rank = rank + 0.5 end
    if rank > best_rank then best, best_rank = number, rank end
  end
  return best, doubtful
end

---@param subject gaugerig.Subject
---@param learned gaugerig.Habits
---@param inputs integer[]
---@param low integer? the one of them to pull low once the firmware is running
---@return string traffic how many transfers of each kind it has then made
local function traffic_with(subject, learned, inputs, low)
  local play <close> = Play.new(subjects.with(subject, { wiring = {} }))
  play.effort_per_s = learned.effort_per_s
  for _, number in ipairs(inputs) do play.fw:pin(number):set(1) end
  play:run_to(learned.warm_s)
  if low then play.fw:pin(low):set(0) end
  play:run(2.2 * learned.period_s)
  local counts = {}
  for index, tally in ipairs(play.probe:tallies()) do counts[index] = tally.key .. " " .. tally.count end
  return table.concat(counts, " ")
end

---Of several inputs, it is one whose fall changes the traffic, and sooner one with an interrupt.
---@param subject gaugerig.Subject
---@param learned gaugerig.Habits
---@param pins table<integer, table>
---@param inputs integer[] not wired yet
---@return integer? number
local function find_alarm(subject, learned, pins, inputs)
  if #inputs <= 1 then return inputs[1] end
  local usual_traffic, best, best_rank = traffic_with(subject, learned, inputs), nil, 0
  for _, number in ipairs(table.move(inputs, 1, MOST_INPUTS, 1, {})) do
    local has_effect = traffic_with(subject, learned, inputs, number) ~= usual_traffic
    local rank = (has_effect and 2 or 0) + (pins[number].has_handler and 1 or 0)
    if rank > best_rank then best, best_rank = number, rank end
  end
  return best
end

---@param wires gaugerig.Wires
---@param chip gaugerig.Chip
---@param pin string?
---@return integer? number
local function number_of(wires, chip, pin)
  for number, wire in pairs(wires) do
    if wire.chip == chip.name and wire.pin == pin then return number end
  end
end

---@param subject gaugerig.Subject with chips
---@return { wires: gaugerig.Wires, notes: string[], gaps: gaugerig.Gap[] }
function wiring.find(subject)
  local usual, wires = ready_wires(subject), {}
  local found = { wires = wires, notes = {}, gaps = {} }
  for number, wire in pairs(usual) do
    local chip_type = names.find(catalogue.chips, wire.chip:match "[^#]*", "chip")
    if wire.pin ~= chip_type.enable_pin then wires[number] = wire end
  end
  local play <close> = Play.new(subjects.with(subject, { wiring = wires }), nil, 1)
  local learned = habits.learn(play, true)
  local pins, inputs = play.probe:pins(), {}
  -- An image's reads of a pin cannot be seen, so the ready rig's wires stay unless it drives them.
  local sees_inputs = Firmware.kind(play.fw) ~= "image"
  for number in pairs(subjects.with(wires, {})) do
    local pin = pins[number] or { is_input = not sees_inputs }
    if pin.is_output or not pin.is_input then wires[number] = nil end
  end
  for _, number in ipairs(names.keys(pins)) do
    if not pins[number].is_output and not wires[number] then table.insert(inputs, number) end
  end

  local function connect(number, chip, pin)
    wires[number] = { chip = chip.name, pin = pin }
    table.insert(found.notes, ("its pin %d is %s"):format(number, play.chips[2] and chip.name .. "." .. pin or pin))
  end
  for _, chip in ipairs(play.chips) do
    local enable_pin, alarm_pin = Chip.type(chip).enable_pin, knowledge_of(chip).alarm_pin
    local number, doubtful
    if enable_pin then number, doubtful = find_enable(play, learned, chip, number_of(usual, chip, enable_pin)) end
    if number then
      connect(number, chip, enable_pin)
    elseif enable_pin then
      table.insert(found.notes, enable_pin .. " is tied high")
      found.gaps[#found.gaps + 1] = doubtful and {
        what = ("the rules about %s, since pin %d could be that or a lamp"):format(enable_pin, doubtful),
        cure = "Wire the pins in a rig file, and give --rig" }
    end
    number = alarm_pin and (number_of(wires, chip, alarm_pin) or find_alarm(subject, learned, pins, inputs))
    if number and sees_inputs then
      connect(number, chip, alarm_pin)
      if names.position(inputs, number) then table.remove(inputs, names.position(inputs, number)) end
    end
  end
  return found
end

return wiring
