-- Writes I2C traffic as each kind of analyser would. A transfer is words such as "0Bw 09 0Br D8 0E 1F-":
-- an address with its direction, or a byte; a minus is a NACK. "@1.5" sets the time.
local captures = {}

local function events_of(transfers, speed_hz)
  local events, time_s, bit_s = {}, 0.01, 1 / (speed_hz or 100000)
  local function add(event, bit_count)
    event.time_s, time_s = time_s, time_s + bit_count * bit_s
    table.insert(events, event)
  end
  for _, transfer in ipairs(transfers) do
    local is_open, reads = false, false
    for word in transfer:gmatch "%S+" do
      local digits, direction, minus = word:match "^(%x%x)([rw]?)(%-?)$"
      if word:find "^@" then time_s = tonumber(word:sub(2)) end
      if digits and direction ~= "" then
        add({ kind = "start", repeats = is_open }, 1)
        is_open, reads = true, direction == "r"
      end
      if digits then
        add({ kind = direction == "" and "data" or "address", value = tonumber(digits, 16), reads = reads,
          ack = minus == "" }, 9)
      end
    end
    add({ kind = "stop" }, 100)
  end
  return events, bit_s
end

local function join(lines) return table.concat(lines, "\n") .. "\n" end

function captures.vcd(transfers, speed_hz)
  local lines = { "$timescale 1 ns $end", "$scope module board $end", "$var wire 1 ! SCL $end",
    '$var wire 1 " SDA $end', "$upscope $end", "$enddefinitions $end", '#0 1! 1"' }
  local events, bit_s = events_of(transfers, speed_hz)
  for _, event in ipairs(events) do
    local function set(bits_in, change)
      table.insert(lines, ("#%.0f %s"):format((event.time_s + bits_in * bit_s) * 1e9, change))
    end
    local function clock(bit, level)
      set(bit, "0!")
      set(bit + 0.25, level .. '"')
      set(bit + 0.5, "1!")
    end
    if event.value then
      local byte = event.kind == "address" and event.value << 1 | (event.reads and 1 or 0) or event.value
      for bit = 0, 7 do clock(bit, byte >> 7 - bit & 1) end
      clock(8, event.ack and 0 or 1)
    else
      if event.kind == "stop" or event.repeats then clock(0, event.repeats and 1 or 0) end
      set(0.75, event.kind == "stop" and '1"' or '0"')
    end
  end
  return join(lines)
end

---With a rate, lines have sample numbers.
function captures.sigrok(transfers, rate_hz)
  local lines = {}
  for _, event in ipairs((events_of(transfers))) do
    local sample = rate_hz and ("%.0f"):format(event.time_s * rate_hz)
    local prefix = sample and ("%s-%s "):format(sample, sample) or ""
    local function add(note) table.insert(lines, prefix .. "i2c-1: " .. note) end
    if event.kind == "address" then add(event.reads and "Read" or "Write") end
    if event.value then
      add(("%s %s: %02X"):format(event.kind == "data" and "Data" or "Address", event.reads and "read" or "write",
        event.value))
      add(event.ack and "ACK" or "NACK")
    else
      add(event.kind == "stop" and "Stop" or event.repeats and "Start repeat" or "Start")
    end
  end
  return join(lines)
end

---Addresses hold the direction bit, which is Logic 1's default.
function captures.logic_1(transfers)
  local lines, packet, address = { "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK" }, -1, nil
  for _, event in ipairs((events_of(transfers))) do
    local is_data = event.kind == "data"
    if event.kind == "address" then packet, address = packet + 1, event.value << 1 | (event.reads and 1 or 0) end
    if is_data or event.ack == false then
      table.insert(lines, ("%.9f,%s,0x%02X,%s,%s,%s"):format(event.time_s, is_data and packet or "", address,
        is_data and ("0x%02X"):format(event.value) or "", event.reads and "Read" or "Write",
        event.ack and "ACK" or "NAK"))
    end
  end
  return join(lines)
end

function captures.logic_2(transfers)
  local lines = { 'name,type,start_time,duration,"ack","address","read","data"' }
  for _, event in ipairs((events_of(transfers))) do
    local rest = event.kind == "address" and ("%s,0x%02X,%s,"):format(event.ack, event.value, event.reads)
      or event.kind == "data" and ("%s,,,0x%02X"):format(event.ack, event.value) or ",,,"
    table.insert(lines, ('"I2C","%s",%.9f,0.00008,%s'):format(event.kind, event.time_s, rest))
  end
  return join(lines)
end

return captures
