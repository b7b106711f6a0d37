-- What `check` must know of each chip.

---@class gaugerig.Alarm
---@field name string
---@field provoke fun()
---@field relieve fun()

---@class gaugerig.ChipKnowledge
---@field has_crc boolean
---@field settings fun(chip: gaugerig.Chip): table<string, any> what firmware sets up, and the chip then keeps
---@field move fun(chip: gaugerig.Chip) changes what it measures, within all limits
---@field alarms fun(chip: gaugerig.Chip): gaugerig.Alarm[] those that are enabled
---@field ramps { name: string, steps: number[], set: fun(chip: gaugerig.Chip, value: number) }[] each crosses zero last
---@field unavoidable table<string, true> rules that firmware must break when the chip cannot be reached
---@field broken_by_lost_write table<string, true> rules that a right sequence breaks when one of its writes is lost
---@field latched (fun(chip: gaugerig.Chip): string?)? the register in which an alarm's flag is still set
---@field harm (fun(transfer: gaugerig.Transfer): string?, boolean?)? what a write destroys; whether only once

---@type gaugerig.ChipKnowledge
local plain = {
  has_crc = false,
  settings = function(chip)
    local values = {}
    for _, row in ipairs(chip._type.registers) do
      if row.access == "R/W" then values[row.name] = chip:peek(row.name) end
    end
    return values
  end,
  move = function(chip) chip._cell:force { voltage_mv = chip._cell:state().voltage_mv + 100 } end,
  alarms = function() return {} end,
  unavoidable = {},
  broken_by_lost_write = {},
  ramps = {
    {
      name = "temperature", steps = { 20, 5, -10 }, set = function(chip, temp_c) chip._cell:set { temp_c = temp_c } end,
    },
    { name = "current", steps = { 40, 15, -10 }, set = function(chip, ma) chip._cell:set { load_ma = -ma } end },
  },
}

local families = { lc709205f = "lc709205f", lc709204f = "lc709205f", lc709203f = "lc709205f", bq35100 = "bq35100",
  ads7142 = "ads7142" }

local inherits_plain = { __index = plain }

---@param chip gaugerig.Chip
---@return gaugerig.ChipKnowledge
return function(chip)
  local family = families[chip._type.name]
  return family and setmetatable(require("gaugerig.check.chips." .. family), inherits_plain) or plain
end
