-- Saleae's I2C exports: Logic 1's row for each data byte, and Logic 2's table of frames.
local Recording = require "gaugerig.replay.readers.recording"
local csv = require "gaugerig.formats.csv"
local numbers = require "gaugerig.measurements.numbers"
local rows = require "gaugerig.replay.readers.rows"
local text_file = require "gaugerig.formats.text_file"

local saleae = {}

local HEADER_WITHIN_LINES = 30
local acks = { ack = true, ["true"] = true, nak = false, nack = false, ["false"] = false }
local directions = { read = true, ["true"] = true, write = false, ["false"] = false }

---@alias gaugerig.SaleaeRow table<string, string> by column, in lower case and with only the letters of its name

---@param text string
---@return { line: integer, separator: string, columns: string[], has: table<string, true> }?
local function find_header(text)
  for number, line in text_file.lines(text, true) do
    if number > HEADER_WITHIN_LINES then return nil end
    local header = { line = number, separator = csv.find_separator { line }, columns = {}, has = {} }
    for index, field in ipairs(csv.split(line, header.separator)) do
      local column = field:lower():gsub("%A", ""):gsub("^ackna%a+$", "ack"):gsub("^times$", "time")
      header.columns[index], header.has[column] = column, true
    end
    if header.has.packetid or header.has.starttime then return header end
  end
end

---@param text string
---@return boolean
function saleae.recognises(text) return find_header(text) ~= nil end

---@param row gaugerig.SaleaeRow
---@param column string
---@param wanted string
local function refuse(row, column, wanted) error({ ('%s is "%s", not %s'):format(column, row[column], wanted) }) end

---@param row gaugerig.SaleaeRow
---@param column string
---@return integer
local function byte_in(row, column)
  local field = row[column]
  local hex, binary = field:match "^0x(%x%x+)$" or field:match "%(0x(%x%x)%)$", field:match "^0b([01 ]+)$"
  local digits = hex or binary and binary:gsub(" ", "") or field:match "^%d+$"
  local value = digits and #digits <= 16 and tonumber(digits, hex and 16 or binary and 2 or 10)
  if not value or value < 0 or value > 0xFF then refuse(row, column, "a byte; export in hexadecimal") end
  return value
end

---@param row gaugerig.SaleaeRow
---@param column string
---@return boolean
local function reads_in(row, column)
  if directions[row[column]] == nil then refuse(row, column, "a direction") end
  return directions[row[column]]
end

---@param row gaugerig.SaleaeRow
---@return boolean?
local function ack_in(row)
  if acks[row.ack] == nil and row.ack ~= "" and not row.ack:find "^missing" then refuse(row, "ack", "ACK or NAK") end
  return acks[row.ack]
end

---@param row gaugerig.SaleaeRow
---@param column string
---@return number
local function time_in(row, column)
  local figure, suffix = numbers.split(row[column])
  local time_s = numbers.clock_s(row[column]:upper())
    or figure and (suffix == "" or suffix == "s") and numbers.parse(figure, numbers.proven_mark(figure) or ".")
  return time_s or refuse(row, column, "a time in seconds")
end

---An address that got an ACK has no row. It shows as a new packet.
---@param recording gaugerig.Recording
---@return fun(row: gaugerig.SaleaeRow, line: integer)
local function logic_1(recording)
  local packet
  recording.lacks_stops = true
  return function(row, line)
    local time_s, address, reads = time_in(row, "time"), byte_in(row, "address"), reads_in(row, "readwrite")
    local ack, value = ack_in(row), row.data ~= "" and byte_in(row, "data")
    local this_packet = ("%s %d %s"):format(row.packetid, address, reads)
    if not value then
      recording:address(address, reads, ack, time_s, line)
    else
      if this_packet ~= packet then recording:address(address, reads, true, nil, line) end
      recording:byte(value, ack, time_s, line)
    end
    packet = ack ~= false and this_packet or nil
  end
end

---The table holds the rows of every analyser that was on.
---@param recording gaugerig.Recording
---@return fun(row: gaugerig.SaleaeRow, line: integer)
local function logic_2(recording)
  local bus
  return function(row, line)
    if row.type == "address" then
      if bus and row.name ~= bus then refuse(row, "name", ('"%s"; export one bus'):format(bus)) end
      bus = row.name
      recording:address(byte_in(row, "address"), reads_in(row, "read"), ack_in(row), time_in(row, "starttime"), line)
    elseif row.name ~= bus then
      return
    elseif row.type == "data" then
      recording:byte(byte_in(row, "data"), ack_in(row), time_in(row, "starttime"), line)
    elseif row.type == "stop" then
      recording:stop(time_in(row, "starttime"))
    elseif row.type ~= "start" then
      refuse(row, "type", "start, address, data or stop")
    end
  end
end

---@param text string
---@param path string
---@return gaugerig.Recording[]
function saleae.read(text, path)
  local header, recording = assert(find_header(text)), Recording.new()
  local needed = header.has.packetid and { "Time", "Address", "Data", "Read/Write" } or { "type", "address", "read" }
  for _, column in ipairs(needed) do
    if not header.has[column:lower():gsub("%A", "")] then
      text_file.raise(path, header.line, 'there is no column "%s"; export the I2C analyser\'s results', column)
    end
  end
  recording.may_have_wide_addresses = true
  local take_row = (header.has.packetid and logic_1 or logic_2)(recording)
  local blank = { __index = function() return "" end }

  rows(text, path, function(line, number)
    if number <= header.line or not line:find "%w" or line:find "^%s*#%s" then return nil end
    local row, fields = setmetatable({}, blank), csv.split(line:lower(), header.separator)
    for index = 1, math.min(#fields, #header.columns) do row[header.columns[index]] = fields[index] end
    local ok, problem = pcall(take_row, row, number)
    if not ok then return type(problem) == "table" and problem[1] or error(problem, 0) end
  end)
  return { recording:finish() }
end

return saleae
