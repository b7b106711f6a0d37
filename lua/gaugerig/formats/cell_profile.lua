-- A user's own cell as a text file. docs/guides/own-cells.md defines the format.
local names = require "gaugerig.names"
local text_file = require "gaugerig.formats.text_file"

local cell_profile = {}

---@class gaugerig.ProfileRow
---@field soc_pct number
---@field ocv_mv number
---@field series_mohm number?
---@field line_number integer?

---@class gaugerig.Profile
---@field capacity_mah number?
---@field charge_mv number? a primary cell has none
---@field temp_c number?
---@field fast_rc_s number?
---@field fast_rc_mohm number?
---@field slow_rc_s number?
---@field slow_rc_mohm number?
---@field rows gaugerig.ProfileRow[]

local VERSION = 1
local MOST_ROWS = 10001

-- In the order of gr_cell_profile.
local keys = {
  { name = "capacity_mah", min = 0.1, max = 1e6, default = 0 },
  { name = "charge_mv", min = 100, max = 30000, default = 0 },
  { name = "temp_c", min = -60, max = 150, default = 25 },
  { name = "fast_rc_s", min = 0.001, max = 1e6, default = 20 },
  { name = "fast_rc_mohm", min = 0, max = 1e7, default = 0 },
  { name = "slow_rc_s", min = 0.001, max = 1e6, default = 300 },
  { name = "slow_rc_mohm", min = 0, max = 1e7, default = 0 },
}
local columns = {
  { name = "soc_pct", min = 0, max = 100 },
  { name = "ocv_mv", min = 100, max = 30000 },
  { name = "series_mohm", min = 1e-4, max = 1e7 },
}

---@param text string
---@return boolean
function cell_profile.is_profile(text) return ("\n" .. text):find "\n[ \t]*gaugerig%-profile%f[%s]" ~= nil end

---@param path string
---@param line_number integer
---@param field { name: string, min: number, max: number }
---@param word string|number
---@return number
local function number_for(path, line_number, field, word)
  local value = tonumber(word)
  if not (value and value >= field.min and value <= field.max) then
    text_file.raise(path, line_number, '%s must be a number from %g to %g, not "%s"', field.name, field.min, field.max,
      word)
  end
  return value
end

---@param profile gaugerig.Profile
---@param path string the file that its rows came from
function cell_profile.check(profile, path)
  local rows = profile.rows
  for _, key in ipairs(keys) do
    if profile[key.name] then number_for(path, 1, key, profile[key.name]) end
  end
  if #rows < 2 or #rows > MOST_ROWS then text_file.raise(path, 1, "a profile has from 2 to %d rows", MOST_ROWS) end
  for index, row in ipairs(rows) do
    local line_number, below = row.line_number or 1, rows[index - 1]
    for _, column in ipairs(columns) do
      if row[column.name] then number_for(path, line_number, column, row[column.name]) end
    end
    if (index == 1 and row.soc_pct ~= 0) or (index == #rows and row.soc_pct ~= 100) then
      text_file.raise(path, line_number, "the rows must reach from 0 to 100 %%, but end at %g %%", row.soc_pct)
    elseif below and row.soc_pct <= below.soc_pct then
      text_file.raise(path, line_number, "%g %% is repeated or out of order", row.soc_pct)
    elseif below and row.ocv_mv < below.ocv_mv then
      text_file.raise(path, line_number, "the voltage at %g %% is lower than at %g %%", row.soc_pct, below.soc_pct)
    end
  end
end

---@param profile gaugerig.Profile
---@param path string
---@param number integer
---@param words string[]
local function take_key(profile, path, number, words)
  local position = names.position(names.of(keys), words[1])
  if not position then text_file.raise(path, number, "%s", names.unknown("key", words[1], names.of(keys))) end
  if profile[words[1]] then text_file.raise(path, number, "%s is given twice", words[1]) end
  profile[words[1]] = number_for(path, number, keys[position], table.concat(words, " ", 2))
end

---@param text string
---@param path string
---@return gaugerig.Profile
function cell_profile.parse(text, path)
  local profile, has_version, column_count = { rows = {} }, false, nil
  for number, line in text_file.lines((text:gsub("#[^\n]*", ""))) do
    local words = {}
    for word in line:gmatch "%S+" do table.insert(words, word) end
    line = table.concat(words, " ")
    if not has_version then
      local version = line:match "^gaugerig%-profile (.*)"
        or text_file.raise(path, number, "this is not a cell profile; `gaugerig profile` makes one")
      if version ~= tostring(VERSION) then
        text_file.raise(path, number, "this is version %s, and this gaugerig reads version %d", version, VERSION)
      end
      has_version = true
    elseif column_count then
      if #words ~= column_count then text_file.raise(path, number, "expected a row of %d numbers", column_count) end
      local row = { line_number = number }
      for index, word in ipairs(words) do row[columns[index].name] = number_for(path, number, columns[index], word) end
      table.insert(profile.rows, row)
    elseif line == "soc_pct ocv_mv" or line == "soc_pct ocv_mv series_mohm" then
      column_count = #words
    elseif names.position(names.of(columns), words[1]) then
      text_file.raise(path, number, "the columns are soc_pct, ocv_mv and, if known, series_mohm, in that order")
    else
      take_key(profile, path, number, words)
    end
  end
  cell_profile.check(profile, path)
  if column_count == 2 and (profile.fast_rc_mohm or profile.slow_rc_mohm) then
    text_file.raise(path, profile.rows[1].line_number, "RC pairs need a series_mohm column")
  end
  return profile
end

---@param profile gaugerig.Profile
---@param comments string[]
---@return string
function cell_profile.format(profile, comments)
  local lines = { "gaugerig-profile " .. VERSION }
  for _, comment in ipairs(comments) do table.insert(lines, "# " .. comment:gsub("%c", " ")) end
  table.insert(lines, "")
  for _, key in ipairs(keys) do
    if profile[key.name] then table.insert(lines, ("%-13s %.6g"):format(key.name, profile[key.name])) end
  end
  table.insert(lines, "\nsoc_pct   ocv_mv" .. (profile.rows[1].series_mohm and "  series_mohm" or ""))
  for _, row in ipairs(profile.rows) do
    table.insert(lines, ("%7.9g %8.1f"):format(row.soc_pct, row.ocv_mv)
      .. (row.series_mohm and (" %12.5g"):format(row.series_mohm) or ""))
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param profile gaugerig.Profile
---@return string head a gr_cell_profile
---@return string rows
function cell_profile.pack(profile)
  local head, rows = {}, {}
  for index, key in ipairs(keys) do head[index] = string.pack("d", profile[key.name] or key.default) end
  for index, row in ipairs(profile.rows) do
    rows[index] = string.pack("ddd", row.soc_pct, row.ocv_mv, row.series_mohm or 0)
  end
  return table.concat(head), table.concat(rows)
end

return cell_profile
