local knowledge = { ramps = {} }

---@param chip gaugerig.Chip
---@return table<string, integer>
function knowledge.settings(chip)
  local values = {}
  for _, row in ipairs(chip._type.registers) do
    if row.access == "R/W" and not row.name:find "flags$" and row.name ~= "wkey" then
      values[row.name] = chip:peek(row.name)
    end
  end
  return values
end

---@param chip gaugerig.Chip
function knowledge.move(chip) chip:set { ain0_mv = 1300, ain1_mv = 2000 } end

---An input that is wired to another part ignores these options, and so has no alarm here.
---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function knowledge.alarms(chip)
  local alarms = {}
  for _, side in ipairs(chip:peek "alert_dwc_en" == 1 and { { "high", 3600 }, { "low", 0 } } or {}) do
    table.insert(alarms, {
      name = side[1] .. "_threshold",
      provoke = function() chip:set { ain0_mv = side[2], ain1_mv = side[2] } end,
      relieve = function() chip:set { ain0_mv = 1100, ain1_mv = 2200 } end,
    })
  end
  return alarms
end

return knowledge
