-- Looks names up, and suggests the nearest when one is unknown.
local errors = require "gaugerig.errors"

local names = {}

local LONGEST_COMPARED = 64
local MOST_LISTED = 14

---Edits between two words, where swapping two neighbours is one edit.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local older, previous = {}, {}
  for j = 0, #b do previous[j] = j end
  for i = 1, #a do
    local row = { [0] = i }
    for j = 1, #b do
      row[j] = math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a:byte(i) == b:byte(j) and 0 or 1))
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], older[j - 2] + 1)
      end
    end
    older, previous = previous, row
  end
  return previous[#b]
end

---@param word string
---@param known string[]
---@return string? nearest
---@return boolean is_close
local function nearest(word, known)
  word = word:lower():sub(1, LONGEST_COMPARED)
  local best, best_score, is_tie = nil, math.huge, false
  for _, name in ipairs(known) do
    local candidate = name:lower()
    local score = distance(word, candidate)
    -- "voltage" for "cell_voltage" is a near miss, however many letters it lacks.
    if #word >= 3 and (candidate:find(word, 1, true) or word:find(candidate, 1, true)) then
      score = math.min(score, 1.5 + score / 100)
    end
    for part in candidate:gmatch "%w+" do score = math.min(score, distance(word, part) + 1.5 + #name / 100) end
    is_tie = score == best_score or (is_tie and score > best_score)
    if score < best_score then best, best_score = name, score end
  end
  return best, not is_tie and best_score <= math.max(2, #word / 2)
end

---@param what string such as "register"
---@param word any
---@param known string[]
---@return string
function names.unknown(what, word, known)
  local message = ("unknown %s %s"):format(what, errors.show(word))
  local best, is_close = nearest(tostring(word), known)
  if not best then return message .. "; there are none" end
  if not is_close and #known <= MOST_LISTED then return message .. "; use one of: " .. table.concat(known, ", ") end
  return ('%s; did you mean "%s"?'):format(message, best)
end

---@param rows { name: string }[]
---@return string[]
function names.of(rows)
  local list = {}
  for index, row in ipairs(rows) do list[index] = row.name end
  return list
end

---@param a any
---@param b any
---@return boolean
local function prints_first(a, b) return tostring(a) < tostring(b) end

---@param map table
---@return any[] keys sorted by how they print
function names.keys(map)
  local list, count, order = {}, 0, nil
  for key in next, map do
    count = count + 1
    list[count] = key
    if type(key) ~= "string" then order = prints_first end
  end
  if count > 1 then table.sort(list, order) end
  return list
end

---@param list string[]
---@param word any
---@return integer?
function names.position(list, word)
  for index = 1, #list do
    if list[index] == word then return index end
  end
end

---@param list string[]
---@param word any
---@param what string
---@return integer
function names.index(list, word, what)
  return names.position(list, word) or errors.raise("%s", names.unknown(what, word, list))
end

---@generic Row
---@param rows Row[] each with a name
---@param word any
---@param what string
---@return Row
function names.find(rows, word, what)
  for index = 1, #rows do
    if rows[index].name == word then return rows[index] end
  end
  errors.raise("%s", names.unknown(what, word, names.of(rows)))
end

return names
