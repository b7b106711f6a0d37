-- What the firmware itself calls a number: the words around it, its column's heading, or its variable's name.
local units = require "gaugerig.check.outputs.units"

local labels = {}

---@class gaugerig.Label
---@field name string?
---@field units gaugerig.Unit[] any of which it may be claiming
---@field family string?
---@field is_raw boolean? it says that it is not converted

local family_words = {
  v = "voltage", voltage = "voltage", volt = "voltage", vbat = "voltage", vbatt = "voltage", vcell = "voltage",
  temp = "temperature", temperature = "temperature", current = "current", ibat = "current",
  soc = "percentage", rsoc = "percentage", soh = "percentage",
}
local raw_words = { raw = true, reg = true, register = true, adc = true, code = true, counts = true, lsb = true,
  msb = true, lo = true, low = true, hi = true, byte = true, word = true }

local linking_words = { at = true, ["in"] = true, is = true, of = true, to = true }

-- A word that scales the unit beside it, in a way that the unit's own word does not show.
local scaling_words = { x = true, q = true, deci = true, centi = true, milli = true, tenths = true, hundredths = true,
  sum = true, acc = true, scaled = true }

---@param text string
---@return string[] words in lower case, split also where the case changes
local function words_of(text)
  local words = {}
  text = text:gsub("\u{B5}", "u"):gsub("[mu][VA]h?%f[%L]", string.lower):gsub("(%l%l)(%u)", "%1 %2")
  for word in text:lower():gsub("%%", " %% "):gmatch "[%a%%]+" do table.insert(words, word) end
  return words
end

---@param label gaugerig.Label
---@param word string?
local function add_units(label, word)
  for _, unit in ipairs(word and units.named(word) or {}) do
    table.insert(label.units, unit)
    label.family = unit.family
  end
end

---@param name string such as "voltage_mv" or "Temp (C)"
---@return gaugerig.Label
function labels.of_name(name)
  local label, words, is_scaled = { name = name, units = {} }, words_of(name), name:find "%d"
  for _, word in ipairs(words) do
    label.family, label.is_raw = family_words[word] or label.family, label.is_raw or raw_words[word]
    is_scaled = is_scaled or scaling_words[word]
  end
  -- A letter alone, as in "V=3816", names the quantity and not its unit.
  local is_initial = #words == 1 and #words[1] == 1 and words[1] ~= "%"
  local last_units = units.named(words[#words] or "")
  local fits_name = last_units and (#words[#words] > 1 or not label.family or label.family == last_units[1].family)
  if fits_name and not is_scaled and not is_initial then add_units(label, words[#words]) end
  return label
end

---@param before string the text between the number before and this one
---@param follows_number boolean
---@return string?
local function name_in(before, follows_number)
  local name = before:match '([%a_][%w_. ]*[(%[][^()]+[)%]]) *[:=]? *$' or before:match '([%a_][%w_.]*)["\']? *[:=]? *$'
  if linking_words[name or ""] then name = before:match "(%a+ %a+) *[:=]? *$" end
  -- In "3816 mV 60", the word belongs to the number before it.
  local is_others_unit = follows_number and name and (before:find "^ ?[^ :=]+ ?$" or before:find "^%a+[:=]")
    and units.named(name:lower())
  if name and not is_others_unit then return name end
end

---@param after string the text between this number and the next
---@param has_next boolean
---@return string? word
local function unit_in(after, has_next)
  local plain = after:gsub("\u{B5}", "u"):gsub("^ ?\u{B0}", ""):gsub("^,([%a%%]+)%f[,*]", " %1")
  local word, rest = plain:match "^ ?%*?([%a%%]+)(.*)"
  if not word or rest:find '^["\']? *[:=_/]' then return nil end
  local may_name_next = has_next and rest:find "^ ?$" and #word == 1 and after:find "^ " and rest == ""
  local second = word:lower():find "^deg" and rest:match "^ ?([CFK])%f[%A]"
  if not may_name_next then return (second or word):lower() end
end

---@param shape string of a line
---@return string[] pieces the text before each number, and after the last
function labels.pieces(shape)
  local pieces = {}
  for piece in (shape:gsub("^to 0x%x+: ", "") .. "#"):gmatch "([^#]*)#" do table.insert(pieces, piece) end
  return pieces
end

---@param shape string
---@param place integer
---@param headings string[] lines that may head columns
---@return string? heading of the column, if the line is a row of a table
local function column_name(shape, place, headings)
  local separator = shape:match "[,;|\t]"
  if not separator then return nil end
  local _, column_count = shape:gsub(separator, "")
  local _, column = table.concat(labels.pieces(shape), "", 1, place):gsub(separator, "")
  for _, heading in ipairs(headings) do
    if select(2, heading:gsub(separator, "")) == column_count then
      local cell = ("[^%s]*"):format(separator)
      local name = heading:gsub(cell .. separator, "", column):match(cell)
      return name:gsub('["#]', ""):match "^ *(.*[%a%%].-) *$"
    end
  end
end

---@param shape string of a line
---@param place integer
---@param headings string[]
---@return gaugerig.Label
function labels.in_line(shape, place, headings)
  local pieces = labels.pieces(shape)
  local name = name_in(pieces[place], place > 1)
  local is_bare = not pieces[place]:find "%a" and not pieces[place + 1]:find "^ ?[%a%%]"
  name = name or is_bare and column_name(shape, place, headings) or nil
  local label = name and labels.of_name(name) or { units = {} }
  local has_next = pieces[place + 2] ~= nil
  local word = unit_in(pieces[place + 1], has_next)
  -- In "mv 3816 ma 12", a word between two numbers may name the next, so it does not replace this one's own.
  if units.named(word or "") and not (has_next and label.units[1] and pieces[place + 1]:find "^ %a+ $") then
    label.units = {}
    add_units(label, word)
  end
  return label
end

return labels
