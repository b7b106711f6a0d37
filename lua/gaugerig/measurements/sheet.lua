-- The one reader of measured tables. It guesses nothing: what a file leaves open, a hint must settle.
local layout = require "gaugerig.measurements.layout"
local names = require "gaugerig.names"
local numbers = require "gaugerig.measurements.numbers"
local quantities = require "gaugerig.measurements.quantities"
local text_file = require "gaugerig.formats.text_file"

---@class gaugerig.Hints
---@field as_flags boolean? name them in messages as flags, not as Lua options
---@field decimal_mark "point"|"comma"|nil
---@field charge_sign "positive"|"negative"|nil
---@field [string] any also time_unit, time_column, and the same for the other quantities

---@class gaugerig.Sheet
---@field path string
---@field hints gaugerig.Hints
---@field line_numbers integer[] of the rows, after read
---@field _lines string[]
---@field _numbers integer[]
---@field _layout gaugerig.Layout
local Sheet = {}
Sheet.__index = Sheet

-- A cell's voltage reads as volts or as millivolts, never as both.
local HIGHEST_VOLTS = 30

---@param text string
---@param path string
---@param hints gaugerig.Hints
---@return gaugerig.Sheet
function Sheet.new(text, path, hints)
  local lines, line_numbers = {}, {}
  for number, line in text_file.lines(text, true) do
    if line:find "%w" then lines[#lines + 1], line_numbers[#lines + 1] = line, number end
  end
  local found = layout.find(lines) or text_file.raise(path, 1, "there is no table of numbers in this file")
  return setmetatable({ path = path, hints = hints, _lines = lines, _numbers = line_numbers, _layout = found }, Sheet)
end

---How to give a hint, for a message.
---@param hint string
---@param example string
---@return string
function Sheet:advice(hint, example)
  if self.hints.as_flags then return ("--%s %s"):format(hint:gsub("_", "-"), example) end
  return ("%s = %s"):format(hint, tonumber(example) or '"' .. example .. '"')
end

---@param row integer? by default the line of the headings
---@param format string
---@param ... any
function Sheet:raise(row, format, ...)
  local line_number = row and self.line_numbers[row]
    or self._numbers[self._layout.header_index or self._layout.first_index]
  text_file.raise(self.path, line_number, format, ...)
end

---@param name string
---@return integer? position
---@return integer? rival another column that fits as well
function Sheet:find(name)
  local columns, given = self._layout.columns, self.hints[name .. "_column"]
  local quantity, best, best_rank, rival = names.find(quantities.all, name, "quantity"), nil, math.huge, nil
  for position, column in ipairs(columns) do
    local rank = quantities.rank(quantity, column.name, column.unit)
    if given then rank = (tonumber(given) == position or given == column.heading) and 1 or nil end
    if rank and rank < best_rank then
      best, best_rank, rival = position, rank, nil
    elseif rank == best_rank then
      rival = rival or position
    end
  end
  if given and not best then self:raise(nil, 'there is no column "%s" for the %s', given, name) end
  return best, rival
end

---@param name string
---@return integer position
function Sheet:_require(name)
  local columns, position, rival = self._layout.columns, self:find(name)
  if not position then
    self:raise(nil, "no heading names the %s; give its column, as in %s", name, self:advice(name .. "_column", "2"))
  elseif rival and name ~= "temperature" then
    self:raise(nil, 'both "%s" and "%s" could be the %s; choose one, as in %s', columns[position].heading,
      columns[rival].heading, name, self:advice(name .. "_column", tostring(position)))
  end
  return position
end

---@param name string
---@return gaugerig.Column
function Sheet:column(name) return self._layout.columns[self:_require(name)] end

---Comments, repeated headings and a closing note are left out; any other line must be a row.
---@param positions integer[]
---@return string[][] fields by column, then by row
function Sheet:_cut(positions)
  local found, cut, note_index = self._layout, {}, nil
  local preface = {}
  for index = found.header_index or found.first_index, found.first_index - 1 do preface[self._lines[index]] = true end
  for slot in ipairs(positions) do cut[slot] = {} end
  self.line_numbers = {}
  for index = found.first_index, #self._lines do
    local line = self._lines[index]
    local fields = layout.split(line, found.separator)
    if found.separator == "  " and #fields < #found.columns then fields = layout.split(line, " ") end
    local key = fields[positions[1]] or ""
    local is_row = numbers.is_placeholder(key)
    if is_row or not (preface[line] or line:find '^%s*"?[#*]') then
      local is_note = not (is_row or numbers.split(key)) and line:find '^[%s"|]*%a'
      if is_note then
        note_index = note_index or index
      elseif note_index then
        text_file.raise(self.path, self._numbers[note_index], "this line is in the table but is not a row of numbers")
      else
        local row = #self.line_numbers + 1
        self.line_numbers[row] = self._numbers[index]
        if table.concat(fields, "", #found.columns + 1) ~= "" then
          self:raise(row, "this row has more fields than the %d of the table; decimal commas need quotes or semicolons",
            #found.columns)
        end
        for slot, position in ipairs(positions) do cut[slot][row] = fields[position] or "" end
      end
    end
  end
  if #self.line_numbers < 2 then self:raise(nil, "the table has fewer than two rows") end
  return cut
end

---@param cut string[][]
---@return "."|","
function Sheet:_decimal_mark(cut)
  if self.hints.decimal_mark then return self.hints.decimal_mark == "comma" and "," or "." end
  -- Semicolons suggest a country that groups thousands with points.
  local doubtful, doubt_row, doubt = self._layout.separator == ";" and "[.,]" or ",", nil, nil
  for _, fields in ipairs(cut) do
    for row, field in ipairs(fields) do
      local figure = not field:find ":" and numbers.split(field)
      local mark = figure and numbers.proven_mark(figure)
      if mark then return mark end
      if figure and not doubt and figure:find(doubtful) then doubt_row, doubt = row, field end
    end
  end
  if doubt then
    self:raise(doubt_row, 'the %s in "%s" may mark decimals or thousands; give %s or %s',
      doubt:find "," and "comma" or "point", doubt,
      self:advice("decimal_mark", "comma"), self:advice("decimal_mark", "point"))
  end
  return "."
end

local example_units = { time = "s", current = "mA", voltage = "mV", loaded_voltage = "mV", charge = "%" }

---@param name string
---@param fields string[]
---@param mark "."|","
---@return number[] values
---@return string? unit of the last row
function Sheet:_convert(name, fields, mark)
  local known, column = names.find(quantities.all, name, "quantity").units, self:column(name)
  local hint = (name == "loaded_voltage" and "voltage" or name) .. "_unit"
  local column_unit = self.hints[hint] and quantities.unit_key(self.hints[hint]) or column.unit
  local values, unit = {}, nil
  for row, field in ipairs(fields) do
    local figure, suffix = numbers.split(field)
    local clock_s = name == "time" and field:find ":" and numbers.clock_s(field)
    local value = figure and numbers.parse(figure, mark)
    unit = suffix and suffix ~= "" and quantities.unit_key(suffix) or column_unit
    if name == "temperature" then
      values[#values + 1] = value
    elseif clock_s then
      values[row] = clock_s
    elseif name == "time" and field:find ":" then
      self:raise(row, 'the time "%s" is in no known form; use a number, 1:02:03 or 2026-01-31 12:00:00, '
        .. "or give another column, as in %s", field, self:advice("time_column", "2"))
    elseif not value or (suffix ~= "" and not known[unit]) then
      self:raise(row, field == "" and "the %s is missing" or 'the %s "%s" is not a number', name, field)
    elseif known[unit] then
      values[row] = value * known[unit]
    elseif unit or name == "time" or name == "current" then
      self:raise(nil, "the %s has %s; give its unit, as in %s", name,
        unit and ('the unknown unit "%s"'):format(unit) or "no unit", self:advice(hint, example_units[name]))
    else
      values[row] = name ~= "charge" and value < HIGHEST_VOLTS and 1000 * value or value
    end
  end
  return values, unit
end

---@param wanted string[] quantities; the first is never missing from a row
---@return table<string, number[]> columns in s, mA, mV, and % or mAh
---@return table<string, string> units as the file gave them
function Sheet:read(wanted)
  local positions, columns, units = {}, {}, {}
  for slot, name in ipairs(wanted) do positions[slot] = self:_require(name) end
  local cut = self:_cut(positions)
  local mark = self:_decimal_mark(cut)
  for slot, name in ipairs(wanted) do columns[name], units[name] = self:_convert(name, cut[slot], mark) end
  for row, voltage_mv in ipairs(columns.voltage or {}) do
    if voltage_mv < 100 or voltage_mv > 1000 * HIGHEST_VOLTS then
      self:raise(row, "%g mV is no cell's voltage; if the unit is wrong, give it, as in %s", voltage_mv,
        self:advice("voltage_unit", "V"))
    end
  end
  if columns.time then self:_put_in_time_order(columns) end
  return columns, units
end

---@param list any[]
local function reverse(list)
  for low = 1, #list // 2 do list[low], list[#list + 1 - low] = list[#list + 1 - low], list[low] end
end

---@param columns table<string, number[]>
function Sheet:_put_in_time_order(columns)
  local time_s = columns.time
  if time_s[1] > time_s[#time_s] and time_s[1] >= time_s[2] then
    for _, values in pairs(columns) do reverse(values) end
    reverse(self.line_numbers)
  end
  for row = 2, #time_s do
    if time_s[row] < time_s[row - 1] then
      self:raise(row, "the time goes backwards; if another column has the total time, give it, as in %s",
        self:advice("time_column", "2"))
    end
  end
  if time_s[1] == time_s[#time_s] then self:raise(1, "the time never changes") end
  if time_s[#time_s] - time_s[1] > 1e9 then
    self:raise(#time_s, "the log lasts over 30 years; if the unit is wrong, give it, as in %s",
      self:advice("time_unit", "ms"))
  end
end

return Sheet
