-- The manual's register, option and rule tables, made from the chips' own descriptions.
local catalogue = require "gaugerig.catalogue"
local duration = require "gaugerig.duration"
local names = require "gaugerig.names"

local tables = {}

local function markdown(header, rows)
  local lines = { "| " .. table.concat(header, " | ") .. " |", "|" .. ("---|"):rep(#header) }
  for _, row in ipairs(rows) do table.insert(lines, "| " .. table.concat(row, " | ") .. " |") end
  return table.concat(lines, "\n") .. "\n"
end

---Rows that several chips share stand once; a last column names the chips where not all have the row.
local function merged(header, owners, field, describe)
  local rows, users = {}, {}
  for _, owner in ipairs(owners) do
    local position = 0
    for _, item in ipairs(owner[field]) do
      local row = describe(item)
      local key = table.concat(row, "|")
      for index, other in ipairs(rows) do
        if other[1] == row[1] then position = index end
      end
      if not users[key] then
        users[key], position = {}, position + 1
        table.insert(rows, position, row)
      end
      table.insert(users[key], (owner.name or ""):sub(-4):upper())
    end
  end
  if #owners > 1 then
    table.insert(header, "Only on")
    for _, row in ipairs(rows) do
      local list = users[table.concat(row, "|")]
      table.insert(row, #list < #owners and table.concat(list, ", ") or "")
    end
  end
  return markdown(header, rows)
end

local function code(text) return "`" .. text .. "`" end

function tables.registers(owners)
  return merged({ "Code", "Name", "Access", "Unit", "Range", "Reset" }, owners, "registers", function(row)
    local function show(value)
      return (row.unit or (value >= 0 and value < 10)) and tostring(value) or ("0x%02X"):format(value)
    end
    local range = (row.min ~= 0 or row.max ~= 0) and show(row.min) .. " to " .. show(row.max) or ""
    if row.or_zero then range = "0, or " .. range end
    if row.or_all_ones then range = range .. ", or 0x" .. ("FF"):rep(row.size_bytes) end
    if row.min == 0 and row.max > 0 and row.size_bytes == 1 then range = ("bits 0x%02X"):format(row.max) end
    local unit = (row.unit or "") .. (row.signed and ", signed" or "")
      .. (row.size_bytes ~= owners[1].register_size_bytes and (" (%d-byte)"):format(row.size_bytes) or "")
    return { ("0x%02X"):format(row.code), code(row.name), row.access, unit, range, row.reset and show(row.reset) or "" }
  end)
end

function tables.options(owners)
  return merged({ "Option", "Default", "Values", "Live", "Meaning" }, owners, "options", function(option)
    local function show(value)
      if option.kind == "duration" then return code('"' .. duration.format(value) .. '"') end
      if option.kind == "choice" then return code('"' .. option.choices[value + 1] .. '"') end
      if option.kind == "flag" then return code(tostring(value == 1)) end
      return ("%.14g"):format(value)
    end
    local values = { show(option.min) .. " to " .. show(option.max) }
    if option.kind == "flag" then values = { show(1), show(0) } end
    for index in ipairs(option.choices or {}) do values[index] = show(index - 1) end
    local default = option.default and show(option.default) or ""
    return { code(option.name), default, table.concat(values, ", "), option.live and "yes" or "", option.help }
  end)
end

function tables.rules(owners)
  return merged({ "Rule", "Grade", "What happened", "Cure" }, owners, "rules", function(rule)
    local problem = rule.problem:gsub(" %({hex}%)", "")
      :gsub("{(%a+)}", { register = "*register*", value = "*n*", hex = "*n*", range = "its range" })
    return { code(rule.name), rule.severity, problem, ("%s (%s)"):format(rule.advice, rule.reference) }
  end)
end

---Runs of like values, such as ra_0 to ra_14, share a row.
function tables.flash(owners)
  local rows, previous = {}, nil
  for _, field in ipairs(owners[1].flash.fields) do
    local stem = field.name:match "^(.-)_%d+$" or field.name:match "^(authen_key)"
    local default = field.kind == "hex" and ("0x%02X"):format(field.default) or ("%.7g"):format(field.default)
    if stem and stem == previous and not stem:find "step" then
      local row = rows[#rows]
      row[2], row[4] = row[2]:match "`.-`" .. " to " .. code(field.name), row[4] == default and default or "various"
    else
      table.insert(rows, {
        ("0x%04X"):format(field.address), code(field.name), ("%s, %d"):format(field.kind, field.size_bytes),
        field.kind == "text" and owners[1].name or default,
        field.min and ("%.7g to %.7g"):format(field.min, field.max) or "", field.unit or "", field.used and "yes" or "",
      })
    end
    previous = stem
  end
  return markdown({ "Address", "Name", "Type, bytes", "Default", "Range", "Unit", "Used" }, rows)
end

---Fills each region between "<!-- KIND of OWNER... -->" and "<!-- end -->".
return function(page)
  return (page:gsub("(<!%-%- (%a+) of ([%w_ ]+) %-%->\n).-(<!%-%- end %-%->)", function(opening, kind, list, closing)
    local owners = {}
    for name in list:gmatch "[%w_]+" do
      table.insert(owners, catalogue[name] or names.find(catalogue.chips, name, "chip"))
    end
    return opening .. "\n" .. tables[kind](owners) .. "\n" .. closing
  end))
end
