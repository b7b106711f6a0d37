-- A ready rig on which a test plays the firmware, and the record that check would keep of it.
local Chip = require "gaugerig.rig.chip"
local chip_file = require "gaugerig.chips"
local gaugerig = require "gaugerig"

local Script = {}
Script.__index = Script

---changes has the shape of a gaugerig.Fitting.
function Script.new(chip_name, changes)
  local part = chip_name == "ads7142" and "monitor" or "gauge"
  local rig = gaugerig.load(gaugerig.fixture(("chips/%s.rig"):format(chip_name)),
    { [part] = changes and changes.options, battery = changes and changes.cell })
  local chip = rig.parts[part]
  local use = { read_counts = {}, writes = {}, first_writes = {}, boots_s = { 0 }, warnings = {}, is_polled = true }
  rig:run "2s"
  return setmetatable(
    { rig = rig, chip = chip, cell = rig.parts.battery, use = use, file = chip_file(Chip.type(chip)) }, Script)
end

local function note_last_transfer(script)
  local transfers, use = script.rig:transfers(), script.use
  local transfer = transfers[#transfers]
  local register = transfer.register or "none"
  if transfer.direction == "read" then
    use.read_counts[register] = (use.read_counts[register] or 0) + 1
  elseif transfer.status == "ok" then
    table.insert(use.writes, transfer)
    use.first_writes[register] = use.first_writes[register] or transfer.time_s
  end
end

---Takes registers and values by turns.
function Script:write(register, value, ...)
  if not register then return self end
  self.chip:write(register, value)
  note_last_transfer(self)
  return self:write(...)
end

function Script:read(...)
  for _, register in ipairs { ... } do
    self.chip:read(register)
    note_last_transfer(self)
  end
  return self
end

function Script:send(bytes)
  self.rig.i2c:transfer(self.chip.address, bytes)
  note_last_transfer(self)
  return self
end

---A bq35100's flash, through its MAC registers.
function Script:store(address, bytes)
  local frame, sum = { 0x3E, address & 0xFF, address >> 8, table.unpack(bytes) }, 0
  for index = 2, #frame do sum = sum + frame[index] end
  return self:send(frame):send { 0x60, ~sum & 0xFF, #bytes + 4 }:wait "100ms"
end

function Script:wait(length)
  self.rig:run(length)
  return self
end

function Script:boot()
  table.insert(self.use.boots_s, self.rig:now_s())
  return self
end

---Calls a function of the chip's file, which must leave the bus and the clock alone.
function Script:ask(name)
  for _, violation in ipairs(self.rig:violations()) do
    local short_name, warnings = violation.rule:match "%.(.*)", self.use.warnings
    if violation.severity == "warning" then warnings[short_name] = warnings[short_name] or violation end
  end
  local time_s = self.rig:now_s()
  local answer = self.file[name](self.chip, self.use)
  assert.equal(time_s, self.rig:now_s())
  return answer
end

---Each problem as "id subject", and the first in full.
function Script:problems(name)
  local problems, list = self:ask(name), {}
  for index, problem in ipairs(problems) do list[index] = problem.id .. " " .. problem.subject end
  return list, problems[1]
end

---The names in what alarms or variants gives, and the entries by name.
function Script:named(name)
  local list, by_name = {}, {}
  for index, entry in ipairs(self:ask(name)) do list[index], by_name[entry.name] = entry.name, entry end
  return list, by_name
end

return Script
