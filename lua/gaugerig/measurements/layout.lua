-- Finds the table in a file: past any preamble, its separator, its headings and a row of units.
local csv = require "gaugerig.formats.csv"
local numbers = require "gaugerig.measurements.numbers"
local quantities = require "gaugerig.measurements.quantities"

local layout = {}

local LONGEST_PREAMBLE = 500
local separators = { "\t", ";", "|", ",", "  ", " " }

---@class gaugerig.Column
---@field heading string
---@field name string
---@field unit string?

---@class gaugerig.Layout
---@field separator string
---@field columns gaugerig.Column[]
---@field header_index integer? into the lines; a file may have no headings
---@field first_index integer

---@param line string
---@param separator string
---@return string[]
function layout.split(line, separator)
  if separator:find "^ " then
    -- Between columns that are lined up with spaces, a unit stays with the word or figure before it.
    line, separator = line:gsub("%f[%s]%s+([(%[%%])", "%1"):gsub(separator == " " and "%s+" or "%s%s+", "\t"), "\t"
  end
  return csv.split(line, separator)
end

---@param fields string[]
---@return integer
local function count_figures(fields)
  local count = 0
  for _, field in ipairs(fields) do
    local figure, suffix = numbers.split(field)
    if numbers.clock_s(field) or (figure and not suffix:find "[%d;|]") then count = count + 1 end
  end
  return count
end

---@param headings string[]
---@param units string[]
---@return gaugerig.Column[]
---@return integer known_count
local function describe_columns(headings, units)
  local columns, known, known_count = {}, {}, 0
  for index, heading in ipairs(headings) do
    local name, unit = quantities.parse_heading(heading)
    local unit_below = quantities.unit_key(units[index] or "")
    columns[index] = { heading = heading, name = name, unit = unit_below ~= "" and unit_below or unit }
    for _, quantity in ipairs(quantities.all) do
      if not known[quantity] and quantities.rank(quantity, name, columns[index].unit) then
        known[quantity], known_count = true, known_count + 1
        break
      end
    end
  end
  return columns, known_count
end

---@param lines string[]
---@param index integer of a row of figures
---@param separator string
---@return gaugerig.Layout?
---@return integer? known_count
local function with_headings_above(lines, index, separator)
  local best, best_count
  for header_index = math.max(index - 2, 1), index - 1 do
    local headings = layout.split(lines[header_index], separator)
    local units = header_index < index - 1 and layout.split(lines[index - 1], separator) or {}
    if #headings > 1 and count_figures(headings) + count_figures(units) == 0 then
      local columns, known_count = describe_columns(headings, units)
      -- On a tie the upper line wins only if it has as many fields: it may be a title, and the lower one the headings.
      if not best or known_count > best_count or (known_count == best_count and #best.columns < #headings) then
        best = { separator = separator, columns = columns, header_index = header_index, first_index = index }
        best_count = known_count
      end
    end
  end
  return best, best_count
end

---@param lines string[] those that hold a letter or digit
---@return gaugerig.Layout?
function layout.find(lines)
  local fallback
  for index = 1, math.min(#lines, LONGEST_PREAMBLE) do
    for _, separator in ipairs(separators) do
      local fields = layout.split(lines[index], separator)
      local figure_count = count_figures(fields)
      if figure_count > 0 then
        -- Under known headings one figure makes a row, so that a bad first row is reported and not skipped.
        local found, known_count = with_headings_above(lines, index, separator)
        local fits = found and #fields >= #found.columns
        if found and known_count >= 2 and (figure_count >= 2 or fits) then return found end
        if not fallback and figure_count >= 2 and (fits or 2 * figure_count > #fields) then
          for position = 1, #fields do fields[position] = "" end
          fallback = found or { separator = separator, columns = describe_columns(fields, {}), first_index = index }
        end
      end
    end
  end
  return fallback
end

return layout
