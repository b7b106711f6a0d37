-- Finds the lines with which the firmware says that a quantity is low, such as "BATTERY LOW".
local names = require "gaugerig.names"

---@class gaugerig.Claim
---@field quantity integer its place

-- A line that is printed only once cannot be told from a complaint about a sudden step, except by its words.
local low_words = { "low", "critical", "empty", "shut", "replace", "cold" }

---@param sighting gaugerig.Sighting
---@return boolean
local function could_be_claim(sighting)
  if sighting.last.kind ~= "line" then return false end
  for _, word in ipairs(sighting.is_lasting and { "" } or low_words) do
    if word == "" or sighting.last.text:lower():find("%f[%a]" .. word) then return true end
  end
  return false
end

---@param plan gaugerig.RampPlan
---@param all_ramps gaugerig.Ramp[][]
---@return table<string, gaugerig.Claim> by shape
return function(plan, all_ramps)
  local claims, is_general = {}, {}
  for place, quantity in ipairs(plan.all) do
    for _, ramp in ipairs(all_ramps[place]) do
      for index, step in ipairs(ramp.steps) do
        local is_low = index > 1 and step.x < quantity.rest and quantity.family ~= "current"
        for _, shape in ipairs(names.keys(step.sightings)) do
          local is_new = not claims[shape] and not plan.learned.shapes[shape] and step.x >= quantity.trusted[1]
          if not is_low then
            is_general[shape] = true
          elseif is_new and could_be_claim(step.sightings[shape]) then
            claims[shape] = { quantity = place }
          end
        end
      end
    end
  end
  for shape in pairs(is_general) do claims[shape] = nil end
  return claims
end
