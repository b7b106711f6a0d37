-- The flags that `run` and `check` share for continuous integration: --shard and --junit.
local files = require "gaugerig.files"

local ci_flags = {}

---@class gaugerig.Shard
---@field index integer
---@field count integer

---@param word string
---@return gaugerig.Shard?
---@return string? problem
local function parse_shard(word)
  local index, count = word:match "^(%d%d?%d?%d?)/(%d%d?%d?%d?)$"
  index, count = tonumber(index or ""), tonumber(count or "")
  if index and index >= 1 and index <= count then return { index = index, count = count } end
  return nil, ("--shard takes I/N with I from 1 to N, not '%s'"):format(word)
end

---@param parser table
---@param piece string what the command runs many of
function ci_flags.define(parser, piece)
  parser:option("--shard", ("Run every Nth %s, starting with the Ith."):format(piece)):argname "I/N"
    :convert(parse_shard)
  parser:option("--junit", "Also write JUnit XML to this file."):argname "FILE"
end

---@param shard gaugerig.Shard?
---@param position integer from 1
---@return boolean
function ci_flags.is_in_shard(shard, position) return not shard or (position - shard.index) % shard.count == 0 end

---@param shard gaugerig.Shard?
---@param all gaugerig.Sequence
---@return gaugerig.Sequence
function ci_flags.share(shard, all)
  if not shard then return all end
  return {
    count = (all.count - shard.index) // shard.count + 1,
    at = function(index) return all.at(shard.index + (index - 1) * shard.count) end,
  }
end

---@param arguments table
---@return string? problem
function ci_flags.check(arguments)
  if not arguments.junit then return nil end
  local problem = files.check_directory("--junit", arguments.junit)
  if problem then return problem end
  if arguments.junit:find "%.lua$" then
    return ("--junit takes the report's name, and will not write over %s"):format(arguments.junit)
  end
end

return ci_flags
