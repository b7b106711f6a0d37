-- Other states in which a bq35100 reaches the firmware.
local Chip = require "gaugerig.rig.chip"
local settings = require "gaugerig.chips.bq35100.settings"

local SUBCOMMANDS = settings.SUBCOMMANDS
local NEEDS_UNSEALING = { "CAL_ENABLE", "LT_ENABLE", "RESET", "ENTER_CAL" }
local SLOW_START_NS = 1200000000 -- one real part: TI's forum, thread 1239166

-- TI's default keys, also with their bytes in the wrong order, and the full-access key.
local IS_USUAL_KEY = { [0x0414] = true, [0x3672] = true, [0x1404] = true, [0x7236] = true, [0xFFFF] = true }

---@param word integer
---@return boolean
local function is_own_key(word)
  local is_subcommand = word <= 0xFF or word == SUBCOMMANDS.NEW_BATTERY or word == SUBCOMMANDS.BOOT_ROM
  local is_swapped_subcommand = word & 0xFF == 0
  return not (is_subcommand or is_swapped_subcommand or IS_USUAL_KEY[word])
end

---A product with keys of its own has them in its gauges.
---@param chip gaugerig.Chip
---@param sent gaugerig.GaugeWrites
---@return integer first
---@return integer second
local function unseal_keys(chip, sent)
  local first, first_write = settings.held(chip, sent, "unseal_step_1")
  for index = 2, first_write and 0 or #sent.words do
    local word, next_word = sent.words[index - 1].word, sent.words[index].word
    if is_own_key(word) and is_own_key(next_word) then return word, next_word end
  end
  return first, chip.flash:get "unseal_step_2"
end

---@param chip gaugerig.Chip
---@param sent gaugerig.GaugeWrites
---@return boolean
local function seal_may_matter(chip, sent)
  local arrived_sealed = chip.flash:get "sealed" ~= 0 and not settings.sendings(sent, SUBCOMMANDS.SEAL)[1]
  if arrived_sealed then return false end
  for _, name in ipairs(NEEDS_UNSEALING) do
    if settings.sendings(sent, SUBCOMMANDS[name])[1] then return true end
  end
  return #sent.blocks > 0
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.Fitting[]
return function(chip, use)
  local sent, variants = settings.follow(use), {}
  local function add(name, story, options) table.insert(variants, { name = name, story = story, options = options }) end

  if seal_may_matter(chip, sent) then
    local first, second = unseal_keys(chip, sent)
    -- The pause between unsealing and sealing again is the emulator's guess, so firmware is not held to it.
    add("sealed", "a gauge that arrives sealed",
      { mode_change_time = "0s", flash = { sealed = 1, unseal_step_1 = first, unseal_step_2 = second } })
  end
  if not next(use.read_counts) then return variants end

  if Chip.option(chip, "init_time") < SLOW_START_NS then
    add("slow_start", "a gauge that takes 1.2 s to set INITCOMP", { init_time = "1200ms" })
  end
  local mask, mask_write = settings.held(chip, sent, "alert_config")
  if mask ~= 0 or mask_write then
    add("alerts_masked", "a gauge that arrives with every alert masked", { flash = { alert_config = 0 } })
  end
  return variants
end
