-- What Tab offers.
local Chip = require "gaugerig.rig.chip"
local catalogue = require "gaugerig.catalogue"
local commands = require "gaugerig.console.commands"
local names = require "gaugerig.names"
local show = require "gaugerig.console.show"
local vocabulary = require "gaugerig.console.vocabulary"

local completion = {}

local PATH = "%f[%w_.%[%]]([%w_.%[%]]+)"

---@param session gaugerig.Session
---@param before string up to an opening quote
---@return string[]
local function strings_after(session, before)
  if before:find "kind%s*=%s*.$" then return vocabulary.fault_kinds(session) end
  if before:find "chip%s*=%s*.$" then return names.of(session.backplane.chips) end
  if before:find "_violation[%s(]*.$" then return catalogue.rule_names end
  local path, method = before:match(PATH .. ":([%w_]+)[%s(]*.$")
  local object = path and vocabulary.resolve(session, path)
  if show.kind(object) ~= "chip" then return vocabulary.registers(session.backplane.chips) end
  return method == "pin" and Chip.type(object).pins or vocabulary.registers { object }
end

---@param session gaugerig.Session
---@param before string the line up to the word
---@return string[]
local function words_after(session, before)
  local first, rest = before:match "^%s*(%a+)%s+(.*)$"
  local command = not (rest or ""):find "^=" and commands[names.position(names.of(commands), first)]
  if command then return command.words and command.words(session, rest) or {} end
  if before:find "[\"']$" then return strings_after(session, before) end

  local path, separator = before:match(PATH .. "([.:])$")
  if path then
    local object = vocabulary.resolve(session, path)
    if separator == ":" and show.kind(object) then return vocabulary.methods(show.kind(object)) end
    return type(object) == "table" and vocabulary.fields(object) or {}
  end
  local globals = vocabulary.join(vocabulary.fields(session.globals), vocabulary.fields(_G))
  return before:find "%S" and globals or vocabulary.join(names.of(commands), globals)
end

---@param session gaugerig.Session
---@param text string the line up to the cursor
---@return string rest what every candidate goes on with
---@return string[] candidates
function completion.complete(session, text)
  local word = text:match "%f[%w_][%w_]*$" or ""
  local before, matches = text:sub(1, #text - #word), {}
  for _, name in ipairs(words_after(session, before)) do
    if name:sub(1, #word) == word then matches[name] = true end
  end
  local candidates = names.keys(matches)
  local shared = candidates[1] or word
  for _, name in ipairs(candidates) do
    while name:sub(1, #shared) ~= shared do shared = shared:sub(1, -2) end
  end
  return shared:sub(#word + 1), candidates
end

return completion
