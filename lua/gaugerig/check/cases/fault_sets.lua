-- The cases of a sweep, by number: each fault once, then each for good, then several at random. They are made when they
-- are asked for, so that a sweep's memory does not grow with its length.
local points = require "gaugerig.check.play.points"

---@class gaugerig.Sequence
---@field count integer
---@field at fun(index: integer): any

---@class gaugerig.FaultPlan
---@field place_count integer
---@field faults_at fun(place: integer): gaugerig.FaultSpec[] each strikes once
---@field permanent boolean
---@field random_count integer
---@field seed integer

-- Faults that are near each other are likelier to meet in one recovery.
local RANDOM_SPREAD = 60
local KEPT_PLACES = 64

---@param place_count integer
---@param list_at fun(place: integer): any[]
---@return gaugerig.Sequence
local function joined(place_count, list_at)
  local ends, kept = { [0] = 0 }, {}
  for place = 1, place_count do ends[place] = ends[place - 1] + #list_at(place) end
  local function at(index)
    local low, place = 0, place_count
    while place - low > 1 do
      local middle = (low + place) // 2
      if ends[middle] < index then low = middle else place = middle end
    end
    local slot = place % KEPT_PLACES
    if not kept[slot] or kept[slot].place ~= place then kept[slot] = { place = place, list = list_at(place) } end
    return kept[slot].list[index - ends[place - 1]]
  end
  return { count = ends[place_count], at = at }
end

---@param once gaugerig.Sequence
---@return gaugerig.FaultSpec[] two to four
local function random_set(once)
  local centre, set = math.random(once.count), {}
  for slot = 1, math.random(2, 4) do
    set[slot] = once.at((centre + math.random(-RANDOM_SPREAD, RANDOM_SPREAD)) % once.count + 1)
  end
  return set
end

---@param plan gaugerig.FaultPlan
---@return gaugerig.Sequence sets each a list of faults
return function(plan)
  local once = joined(plan.place_count, plan.faults_at)
  local lasting = joined(plan.permanent and plan.place_count or 0, function(place)
    local list = {}
    for _, fault in ipairs(plan.faults_at(place)) do list[#list + 1] = points.permanent(fault) end
    return list
  end)
  local function at(index)
    if index <= once.count then return { once.at(index) } end
    if index <= once.count + lasting.count then return { lasting.at(index - once.count) } end
    math.randomseed(plan.seed, index)
    return random_set(once)
  end
  return { count = once.count + lasting.count + (once.count > 0 and plan.random_count or 0), at = at }
end
