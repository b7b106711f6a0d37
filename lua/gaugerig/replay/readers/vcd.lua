-- Value Change Dump: finds the two wires, and the pins that the controller drives.
local Recording = require "gaugerig.replay.readers.recording"
local i2c_decoder = require "gaugerig.replay.readers.i2c_decoder"
local text_file = require "gaugerig.formats.text_file"

local vcd = {}

local LONGEST_SCOPE_BYTES, MOST_LISTED_WIRES = 1024, 100
local seconds_in = { s = 1, ms = 1e-3, us = 1e-6, ns = 1e-9, ps = 1e-12, fs = 1e-15 }

-- A wire that nothing drives is pulled up. An unknown one has no level.
local levels = { ["0"] = 0, l = 0, ["1"] = 1, h = 1, z = 1, x = false, u = false, w = false, ["-"] = false }

---@alias gaugerig.VcdWire { id: string, name: string, scope: string }

---@param text string
---@return boolean
function vcd.recognises(text) return text:find "^%s*%$%l" ~= nil or text:find("$enddefinitions", 1, true) ~= nil end

---@param text string
---@return fun(): string?, integer word and line number
local function words_of(text)
  local next_word, line = text:gmatch "(%s*)(%S*)", 1
  return function()
    local space, word = next_word()
    if space == "\n" then
      line = line + 1
    elseif space and space ~= " " then
      line = line + select(2, space:gsub("\n", ""))
    end
    return word ~= "" and word or nil, line
  end
end

---@param next_word fun(): string?
---@return string[]
local function section(next_word)
  local words = {}
  for word in next_word do
    if word == "$end" then break end
    table.insert(words, word)
  end
  return words
end

---@param next_word fun(): string?, integer
---@param path string
---@return { wires: gaugerig.VcdWire[], tick_s: number, is_ours: boolean?, rig_id: string?, line: integer }
local function read_header(next_word, path)
  local header, scopes = { wires = {}, line = 1 }, { [0] = "" }
  for keyword, line in next_word do
    local words = keyword:find "^%$" and section(next_word) or {}
    header.line = line
    if keyword == "$timescale" then
      local count, unit = table.concat(words):match "^(%d+)(%a+)$"
      if not seconds_in[unit] or tonumber(count) == 0 or tonumber(count) > 1e15 then
        text_file.raise(path, line, '"%s" is not a timescale such as "1 ns"', table.concat(words, " "))
      end
      header.tick_s = (tonumber(count) + 0.0) * seconds_in[unit]
    elseif keyword == "$version" then
      header.is_ours = words[1] == "gaugerig"
    elseif keyword == "$scope" then
      table.insert(scopes, scopes[#scopes] .. (words[2] or "") .. ".")
      if #scopes[#scopes] > LONGEST_SCOPE_BYTES then
        text_file.raise(path, line, "the scope's full name is longer than the limit of %d bytes", LONGEST_SCOPE_BYTES)
      end
    elseif keyword == "$upscope" and #scopes > 0 then
      table.remove(scopes)
    elseif keyword == "$var" and header.is_ours and words[4] == "rig" then
      header.rig_id = words[3]
    elseif keyword == "$var" and words[2] == "1" and words[1] ~= "real" and words[4] then
      local name = table.concat(words, " ", 4)
      table.insert(header.wires, { id = words[3], name = name, scope = scopes[#scopes] })
    elseif keyword == "$enddefinitions" then
      if not header.tick_s then text_file.raise(path, line, "the header has no $timescale") end
      return header
    end
  end
  text_file.raise(path, header.line, "the file ends before $enddefinitions")
end

---A whole name wins over one that only holds the word, such as I2C1_SCL.
---@param header { wires: gaugerig.VcdWire[], line: integer }
---@param role "scl"|"sda"
---@param given string?
---@param path string
---@return string id
local function find_wire(header, role, given, path)
  local wanted, whole, partial, all = (given or role):lower(), {}, {}, {}
  for _, wire in ipairs(header.wires) do
    local name, full_name = wire.name:lower(), wire.scope .. wire.name
    if #all <= MOST_LISTED_WIRES then table.insert(all, #all < MOST_LISTED_WIRES and full_name or "...") end
    if name == wanted or full_name:lower() == wanted then whole[wire.id] = true end
    if not given and name:find("%f[%a]" .. role .. "%f[%A]") then partial[wire.id] = true end
  end
  local found = next(whole) and whole or partial
  local id = next(found)
  if id and not next(found, id) then return id end
  text_file.raise(path, header.line, "%s 1-bit signal is named %s; give --%s with one of: %s",
    id and "more than one" or "no", given or role:upper(), role, table.concat(all, ", "))
end

---@param text string
---@param path string
---@param settings gaugerig.CaptureSettings
---@return gaugerig.Recording[]
function vcd.read(text, path, settings)
  local next_word, recording, recordings = words_of(text), Recording.new(), {}
  local header = read_header(next_word, path)
  local scl, sda = find_wire(header, "scl", settings.scl, path), find_wire(header, "sda", settings.sda, path)
  if scl == sda then text_file.raise(path, header.line, "SCL and SDA are the same signal") end
  recording.power_on_s = header.is_ours and 0 or nil

  local pin_names = {}
  for _, wire in ipairs(header.wires) do
    if settings.is_input(wire.scope .. wire.name) then pin_names[wire.id] = wire.scope .. wire.name end
  end

  -- A last word with nothing after it may be half a word.
  local half_word_line = text:find("%S", -1) and text_file.line_at(text, #text)
  local decode, state, ticks, ticks_line = i2c_decoder(recording), {}, 0, header.line
  for word, line in next_word do
    local mark, id, problem = word:sub(1, 1):lower(), word:sub(2), nil
    if mark == "b" or mark == "r" or mark == "s" then mark, id = mark == "b" and word:sub(-1) or "x", next_word() end
    local level = levels[mark:lower()]
    if mark == "#" then
      local new_ticks = id:find "^%d[%d.]*$" and tonumber(id)
      if not new_ticks or new_ticks * header.tick_s > Recording.LATEST_S then
        problem = "is not a time"
      elseif new_ticks < ticks then
        problem = "goes back in time"
      elseif new_ticks > ticks then
        decode(state[scl], state[sda], ticks * header.tick_s, ticks_line)
        ticks, ticks_line = new_ticks, line
      end
    elseif word == "$comment" then
      section(next_word)
    elseif id and id == header.rig_id and word ~= "r0" then
      -- gaugerig lays its rigs end to end.
      table.insert(recordings, recording:finish())
      recording = Recording.new()
      recording.power_on_s, decode = ticks * header.tick_s, i2c_decoder(recording)
    elseif level ~= nil and id and id ~= "" then
      state[id] = level
      if level and pin_names[id] then
        table.insert(recording.pin_changes,
          { name = pin_names[id], level = level, time_s = ticks * header.tick_s, line = line })
      end
    elseif mark ~= "$" then
      problem = "is neither a time nor a change of value"
    end
    if problem and line == half_word_line then break end
    if problem then text_file.raise(path, line, '"%s" %s', word:sub(1, 40), problem) end
  end
  decode(state[scl], state[sda], ticks * header.tick_s, ticks_line)
  table.insert(recordings, recording:finish())
  return recordings
end

return vcd
