-- No setting that firmware writes may make a chip's file raise, or describe a rig that cannot be built.
local Chip = require "gaugerig.rig.chip"
local Script = require "scripted_use"

local ROUND_COUNT = 60

local function any_word()
  local kinds = { 0, 1, 0xFFFF, 0x8000, math.random(0, 4), math.random(0, 0xFF), math.random(2400, 5100) }
  return kinds[math.random(#kinds + 2)] or math.random(0, 0xFFFF)
end

local function write_registers(script)
  for _, row in ipairs(Chip.type(script.chip).registers) do
    if row.access ~= "R" and math.random(3) > 1 then
      pcall(script.write, script, row.name, any_word() % (1 << 8 * row.size_bytes)) -- it may be asleep
    end
  end
end

local function write_flash(script)
  for _, field in ipairs(Chip.type(script.chip).flash.fields) do
    if field.used and field.address < 0x4400 and not field.name:find "flash_update" and math.random(4) == 1 then
      local word = any_word()
      local bytes = { word >> 8, word & 0xFF }
      if field.kind == "float" then bytes = { math.random(0x70, 0x98), word & 0xFF, 0, 0 } end
      script:store(field.address, field.size_bytes == 1 and { word & 0xFF } or bytes)
    end
  end
end

local function ask_everything(script, chip_name)
  for _, name in ipairs { "mistakes", "mismatches", "latched", "is_busy" } do
    if script.file[name] then script:ask(name) end
  end
  for _, alarm in ipairs(script:ask "alarms") do
    alarm.provoke()
    alarm.relieve()
  end
  local fittings = script.file.variants and script:ask "variants" or {}
  fittings[#fittings + 1] = script.file.fit and script:ask "fit"
  for _, fitting in ipairs(fittings) do
    assert.is_string(fitting.story)
    Script.new(chip_name, fitting)
  end
end

describe("after random settings", function()
  for _, chip_name in ipairs { "lc709205f", "lc709204f", "lc709203f", "bq35100", "ads7142" } do
    it("the file of the " .. chip_name .. " answers, with and without power", function()
      math.randomseed(1)
      for _ = 1, ROUND_COUNT do
        local keeps_anything = chip_name:find "^lc" and { options = { on_out_of_range = "store" } } or nil
        local script = Script.new(chip_name, keeps_anything)
        if Chip.type(script.chip).flash then write_flash(script) else write_registers(script) end
        for _, row in ipairs(Chip.type(script.chip).registers) do
          if row.access ~= "W" and math.random(3) == 1 then pcall(script.read, script, row.name) end
        end
        ask_everything(script, chip_name)
        if script.cell then script.cell:remove() end
        ask_everything(script, chip_name)
      end
    end)
  end
end)
