-- Just enough of an ELF file to tell what kind of firmware it is, and what an MCU must load.
local elf = {}

elf.AVR = 83

local LOAD, DYNAMIC, INTERPRETER = 1, 2, 3
local SHARED, FLAGS_1, POSITION_INDEPENDENT_PROGRAM = 3, 0x6FFFFFFB, 0x08000000

---@class gaugerig.Elf
---@field machine integer
---@field flags integer
---@field is_library boolean
---@field has_interpreter boolean
---@field segments { address: integer, bytes: string }[] by their load address

---@param bytes string
---@return gaugerig.Elf
local function parse(bytes)
  local is_64, order = bytes:byte(5) == 2, bytes:byte(6) == 2 and ">" or "<"
  local word = is_64 and "I8" or "I4"
  local kind, machine, _, _, table_offset, _, flags, _, entry_size, count =
    string.unpack(order .. "I2I2I4" .. word:rep(3) .. "I4I2I2I2", bytes, 17)
  local file = { machine = machine, flags = flags, is_library = kind == SHARED, has_interpreter = false, segments = {} }
  local taken_bytes = 0
  for index = 0, count - 1 do
    local segment_kind, offset, _, address, size =
      string.unpack(order .. (is_64 and "I4xxxx" or "I4") .. word:rep(4), bytes, table_offset + index * entry_size + 1)
    assert(offset >= 0 and size >= 0 and (size == 0 or size <= #bytes - offset))
    -- A table that names the same bytes over and over would have them copied or searched each time.
    if segment_kind == DYNAMIC or segment_kind == LOAD and machine == elf.AVR then taken_bytes = taken_bytes + size end
    assert(taken_bytes <= #bytes)
    if segment_kind == INTERPRETER then file.has_interpreter, file.is_library = true, false end
    if segment_kind == LOAD and size > 0 and machine == elf.AVR then
      table.insert(file.segments, { address = address, bytes = bytes:sub(offset + 1, offset + size) })
    end
    for position = offset + 1, segment_kind == DYNAMIC and offset + size or 0, 2 * string.packsize(word) do
      local tag, value = string.unpack(order .. word:rep(2), bytes, position)
      if tag == FLAGS_1 and value & POSITION_INDEPENDENT_PROGRAM ~= 0 then file.is_library = false end
    end
  end
  return file
end

---@param bytes string
---@return gaugerig.Elf? nil for any other file, or one that is cut short
function elf.parse(bytes)
  if bytes:sub(1, 4) ~= "\127ELF" then return nil end
  local ok, file = pcall(parse, bytes)
  return ok and file or nil
end

return elf
