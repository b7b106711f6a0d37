-- The function by which an output follows a quantity, from samples of the two.
local curves = {}

---@class gaugerig.Sample
---@field x number the quantity
---@field y number the output
---@field text string what showed it

---@alias gaugerig.Line { slope: number, offset: number }

---@param list number[] it is sorted in place
---@return number?
local function median(list)
  table.sort(list)
  return list[(#list + 1) // 2]
end

---@param samples gaugerig.Sample[]
---@param low number
---@param high number
---@return gaugerig.Sample[]
function curves.within(samples, low, high)
  local kept = {}
  for _, sample in ipairs(samples) do
    if sample.x >= low and sample.x <= high then table.insert(kept, sample) end
  end
  return kept
end

---@param samples gaugerig.Sample[]
---@return integer count of different outputs
---@return number lowest
---@return number highest
function curves.spread(samples)
  local seen, count, lowest, highest = {}, 0, math.huge, -math.huge
  for _, sample in ipairs(samples) do
    if not seen[sample.y] then seen[sample.y], count = true, count + 1 end
    lowest, highest = math.min(lowest, sample.y), math.max(highest, sample.y)
  end
  return count, lowest, highest
end

---@param samples gaugerig.Sample[] in order of x
---@return gaugerig.Sample[] samples without those at either end where the output has stopped moving
function curves.without_clamps(samples)
  local first, last = 1, #samples
  while first < last and samples[first + 1].y == samples[1].y do first = first + 1 end
  while last > first and samples[last - 1].y == samples[#samples].y do last = last - 1 end
  return table.move(samples, first > 1 and first + 1 or 1, last < #samples and last - 1 or last, 1, {})
end

---The line through most of the samples, by the median of the slopes between all pairs.
---@param samples gaugerig.Sample[]
---@return gaugerig.Line?
function curves.typical_line(samples)
  local slopes, offsets = {}, {}
  for index, sample in ipairs(samples) do
    for other = 1, index - 1 do
      local slope = (sample.y - samples[other].y) / (sample.x - samples[other].x)
      if math.abs(slope) < math.huge then table.insert(slopes, slope) end
    end
  end
  local slope = median(slopes)
  if not slope or slope == 0 then return nil end
  for index, sample in ipairs(samples) do offsets[index] = sample.y - slope * sample.x end
  return { slope = slope, offset = median(offsets) }
end

---@param samples gaugerig.Sample[] in order of x
---@param resolution number
---@return gaugerig.Line? line if all the samples but the clamped ones lie on one
function curves.line(samples, resolution)
  local moving = curves.without_clamps(samples)
  local count, lowest, highest = curves.spread(moving)
  local has_span = highest - lowest >= 2 * resolution and highest - lowest < math.huge
  local line = count >= 4 and has_span and curves.typical_line(moving)
  if not line then return nil end
  for _, sample in ipairs(moving) do
    if math.abs(line.slope * sample.x + line.offset - sample.y) > resolution + 0.01 * (highest - lowest) then
      return nil
    end
  end
  return line
end

---@param samples gaugerig.Sample[]
---@param resolution number
---@return boolean
function curves.is_mostly_line(samples, resolution)
  local line, count = curves.spread(samples) >= 8 and curves.typical_line(samples), 0
  for _, sample in ipairs(line and samples or {}) do
    if math.abs(line.slope * sample.x + line.offset - sample.y) <= resolution then count = count + 1 end
  end
  return count >= 0.7 * #samples
end

---@param samples gaugerig.Sample[] in order of x
---@param slack number a step back that does not count
---@return gaugerig.Sample? sample the first that goes against the way of most steps
---@return gaugerig.Sample? before
function curves.first_reversal(samples, slack)
  local rises, falls = {}, {}
  for index = 2, #samples do
    local change = samples[index].y - samples[index - 1].y
    if math.abs(change) > slack then table.insert(change > 0 and rises or falls, index) end
  end
  local index = (#rises < #falls and rises or falls)[1]
  if index then return samples[index], samples[index - 1] end
end

---@param samples gaugerig.Sample[] in order of x
---@param low number
---@param high number
---@return number? lowest output that a quantity from low to high can give; nil if that leaves the samples
---@return number? highest
function curves.bounds(samples, low, high)
  if not samples[1] or low < samples[1].x or high > samples[#samples].x then return nil end
  local lowest, highest = math.huge, -math.huge
  for index, sample in ipairs(samples) do
    local is_below = sample.x < low and samples[index + 1].x <= low
    local is_above = sample.x > high and samples[index - 1].x >= high
    if not (is_below or is_above) then lowest, highest = math.min(lowest, sample.y), math.max(highest, sample.y) end
  end
  return lowest, highest
end

return curves
